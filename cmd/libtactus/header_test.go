//go:build cgo && unix

package main

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

// names returns the first group of every match, sorted.
func names(pattern, text string) (list []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		list = append(list, match[1])
	}
	slices.Sort(list)
	return list
}

// The C compiler checks the exports' types, as they include the header.
func TestSameCallsEverywhere(t *testing.T) {
	files, err := filepath.Glob("*.go")
	if err != nil {
		t.Fatal(err)
	}
	var source string
	for _, file := range files {
		source += read(t, file)
	}
	exports := slices.DeleteFunc(names(`(?m)^//export (\w+)`, source), func(name string) bool { return name == "tactus_internal_exit" })
	for path, pattern := range map[string]string{"tactus.h": `(?m)^int (\w+)\(`, "fortran/tactus.f90": `function (\w+)\(`} {
		if got := names(pattern, read(t, path)); len(got) == 0 || !slices.Equal(got, exports) {
			t.Errorf("%s has\n%v\nand the exports are\n%v", path, got, exports)
		}
	}
}

func TestSameConstantsEverywhere(t *testing.T) {
	want := map[string]int{
		"OK": int(fault.OK), "FAILED": int(fault.Failed), "ABSENT": int(fault.Absent),
		"WRONG_TYPE": int(fault.WrongType), "TOO_SMALL": int(fault.TooSmall),
		"BAD_ARGUMENT": int(fault.BadArgument), "BAD_HANDLE": int(fault.BadHandle), "BUSY": int(fault.Busy),
		"STATE_WANTED": int(fault.StateWanted), "RESTORED": int(fault.Restored),

		"TERMINATED": int(federate.Terminated), "PADDED": int(federate.Padded), "NO_TIME": federate.NoTime,

		"DISCOVER": int(ambassador.Discover), "REFLECT": int(ambassador.Reflect), "INTERACTION": int(ambassador.Interaction),
		"REMOVE": int(ambassador.Remove), "PROVIDE": int(ambassador.Provide), "LOST": int(ambassador.Lost), "SCHEDULED": int(ambassador.Scheduled),
		"ACQUIRED": int(ambassador.Acquired), "UNAVAILABLE": int(ambassador.Unavailable), "WANTED": int(ambassador.Wanted),
		"OFFERED": int(ambassador.Offered), "DIVESTED": int(ambassador.Divested), "IN_SCOPE": int(ambassador.InScope),
		"OUT_OF_SCOPE": int(ambassador.OutOfScope), "RETRACTED": int(ambassador.Retracted), "SAVED": int(ambassador.Saved),

		"NAME": int(federate.ItemName), "NOW": int(federate.ItemNow), "UNTIL": int(federate.ItemUntil),
		"SEED": int(federate.ItemSeed), "CLASS": int(federate.ItemClass), "OBJECT": int(federate.ItemObject),
		"SENDER": int(federate.ItemSender), "TIME": int(federate.ItemTime), "STEP": int(federate.ItemStep),
		"PHASES": int(federate.ItemPhases), "TURNS": int(federate.ItemTurns), "EVENT": int(federate.ItemEvent),
		"PRIORITY": int(federate.ItemPriority), "MESSAGE": int(federate.ItemMessage), "LABEL": int(federate.ItemLabel),
		"FAILURE": int(federate.ItemFailure),
	}
	check := func(path, pattern string) {
		got := map[string]int{}
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(read(t, path), -1) {
			got[match[1]], _ = strconv.Atoi(match[2])
		}
		if !maps.Equal(got, want) {
			t.Errorf("%s has\n%v\nwant\n%v", path, got, want)
		}
	}
	check("tactus.h", `#define TACTUS_(\w+) \(?(-?\d+)`)
	want["NO_TIME_INT64"] = federate.NoTime
	check("fortran/tactus.f90", `:: TACTUS_(\w+) = (-?\d+)`)
}

// gfortran writes the module's interfaces as C, where any that differs from the header is a conflict.
func TestFortranTypesMatchHeader(t *testing.T) {
	f := newFolder(t)
	prototypes := f.compile("gfortran", "-std=f2003", "-fsyntax-only", "-fc-prototypes", "tactus.f90")
	if got, want := names(`int (tactus_\w+)`, prototypes), names(`int (tactus_\w+)`, read(t, "tactus.h")); !slices.Equal(got, want) {
		t.Fatalf("gfortran wrote %v, want %v", got, want)
	}
	f.write("both.c", "#include \"tactus.h\"\n"+prototypes)
	f.compile("gcc", "-std=c99", "-fsyntax-only", "both.c")
}

func TestLinksFromCPlusPlus(t *testing.T) {
	f := newFolder(t)
	f.write("open.cc", "#include \"tactus.h\"\nint main() { int fed; return tactus_open(&fed) || tactus_close(fed); }\n")
	f.link("g++", "open", "open.cc")
	f.run("./open")
}
