package core_test

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

func standardRows(t *testing.T, file string) (rows [][]string) {
	data, err := os.ReadFile(sharedtest.Path(t, "fedpro/"+file))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		rows = append(rows, strings.Split(strings.TrimSuffix(row, "\r"), "\t"))
	}
	return rows
}

// sameAs gives the scripts' names for what the core does not tell apart.
var sameAs = map[string]string{"joinFederationExecution": "joinFederationExecutionWithName", "joinFederationExecutionWithModules": "joinFederationExecutionWithNameAndModules"}

func TestTheConformancePageIsTrue(t *testing.T) {
	const root = "../../../"
	page, err := os.ReadFile(root + "docs/conformance.md")
	if err != nil {
		t.Fatal(err)
	}
	clauses := map[string]string{} // which the tables give for calls alone
	for _, row := range standardRows(t, "exceptions.tsv") {
		clauses[row[0]] = row[3]
	}
	for _, row := range standardRows(t, "messages.tsv") {
		if row[0] == "CallbackRequest" {
			clauses[row[1]] = ""
		}
	}
	played := map[string]map[string]bool{}
	for _, path := range scriptPaths(t) {
		s := &script{t: t}
		s.play(path)
		played[filepath.Base(path)] = s.seen
	}
	for _, row := range regexp.MustCompile(`(?m)^\| (\w+)(?: †)? \| (\d+\.\d+) \| (\S+)(?: (\w+))? \|$`).FindAllStringSubmatch(string(page), -1) {
		name, clause, file, test := row[1], row[2], row[3], row[4]
		want, standard := clauses[name]
		source, _ := os.ReadFile(root + file)
		switch delete(clauses, name); {
		case !standard:
			t.Errorf("%s is not the standard's, or has two rows", name)
		case want != "" && want != clause:
			t.Errorf("%s is in clause %s, not %s", name, want, clause)
		case test == "" && !played[file][cmp.Or(sameAs[name], name)]:
			t.Errorf("the script %s never has %s go through", file, name)
		case test != "" && !bytes.Contains(source, []byte("\nfunc "+test+"(")):
			t.Errorf("%s has no %s, which is to test %s", file, test, name)
		}
	}
	if len(clauses) > 0 {
		t.Errorf("the page has no row for %v", slices.Sorted(maps.Keys(clauses)))
	}
}

// notTheCores are the exceptions of connections and of reading files, those that the next
// test provokes for every service, and those that nothing can provoke here.
var notTheCores = regexp.MustCompile(`^(NotConnected|RTIinternalError|CallNotAllowedFromWithinCallback|Unauthorized|FederateAlreadyExecutionMember|` +
	`FederationExecutionDoesNotExist|CouldNot.*|ErrorReading.*|InvalidFOM|FederateNotExecutionMember|(Save|Restore)InProgress|.*AlreadyBeingChanged)$`)

func TestScriptsProvokeEachExceptionOfEachService(t *testing.T) {
	s, provoked := &script{t: t}, map[[2]string]bool{}
	for _, path := range scriptPaths(t) {
		s.play(path)
	}
	for _, r := range s.refusals {
		provoked[[2]string{r.service, r.exception}] = true
	}
	for _, row := range standardRows(t, "exceptions.tsv")[14:] { // from the joins on
		for exception := range strings.SplitSeq(row[4], ",") {
			if !provoked[[2]string{cmp.Or(sameAs[row[0]], row[0]), exception}] && !notTheCores.MatchString(exception) {
				t.Errorf("no script has %s give %s", row[0], exception)
			}
		}
	}
}

func TestEachServiceIsRefusedInASaveOrRestoreJustIfTheStandardSays(t *testing.T) {
	listed := standardExceptions(t)
	for busy, opening := range map[string][]string{
		"SaveInProgress":             {"a save s"},
		"RestoreInProgress":          {"a save s", "a,b save-begun", "a,b save-done", "a restore s"},
		"FederateNotExecutionMember": {"a resign no-action"},
	} {
		for _, verb := range scriptVerbs {
			call := verb.call
			service := overload(verb.service, &call)
			if listed[service] == nil {
				continue
			}
			s := &script{t: t, seen: map[string]bool{}, storage: storage{saves: map[string][]byte{}, restoredAs: handleNames{}}}
			for _, line := range append([]string{"federation", "a,b join"}, opening...) {
				s.run(strings.Fields(line))
			}
			_, err := s.x.Call(1, &call)
			if got, want := strings.HasPrefix(fmt.Sprint(err), busy), slices.Contains(listed[service], busy); got != want {
				t.Errorf("%s gave %v, and lists %s: %t", service, err, busy, want)
			}
			if busy == "SaveInProgress" && call.Op.AnyTime() == strings.HasPrefix(fmt.Sprint(err), busy) && call.Op != wire.CompleteRestore && call.Op != wire.QueryRestore {
				t.Errorf("an ambassador and the core disagree on %s in a save", core.ServiceName(&call))
			}
		}
	}
}
