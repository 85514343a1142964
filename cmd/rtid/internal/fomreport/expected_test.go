package fomreport

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// unit is a row of expected.tsv.
type unit struct {
	name   string
	paths  []string
	counts string // the format and the four counts
	ok     bool
}

func readUnits(t *testing.T) []unit {
	t.Helper()
	table, err := os.ReadFile(sharedtest.Path(t, "foms/expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var units []unit
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(strings.TrimSpace(line), "\t")
		u := unit{name: row[0], counts: strings.Join(row[2:7], " "), ok: row[7] == "ok"}
		for file := range strings.FieldsSeq(row[1]) {
			u.paths = append(u.paths, sharedtest.Path(t, "foms/"+file))
		}
		units = append(units, u)
	}
	return units
}

func TestRealFilesGiveTheirCountsOrRejection(t *testing.T) {
	rejections := map[string][]string{
		"mismatched-tag":          {"testFederation1516-2010.xml:61: ", "mismatched tag"},
		"undeclared-space":        {"undefinedAttributeSpace.fed:14: ", `"NoSuchSpace"`, "aa"},
		"rpr2-with-simple-entity": {"MAKsimple1516e.xml:", "RPR_FOM_v2.0_1516-2010.xml:", "datatype of WeaponFire.EventIdentifier"},
	}
	for _, u := range readUnits(t) {
		t.Run(u.name, func(t *testing.T) {
			report, err := Load(u.paths)
			if (err == nil) != u.ok {
				t.Fatalf("got error %v; want it to load: %v", err, u.ok)
			}
			if err != nil {
				if i := slices.IndexFunc(rejections[u.name], func(s string) bool { return !strings.Contains(err.Error(), s) }); i >= 0 {
					t.Errorf("error %q does not mention %q", err, rejections[u.name][i])
				}
				return
			}
			s := report.Summary()
			if got := fmt.Sprint(s.Format, " ", s.ObjectClasses, s.Attributes, s.InteractionClasses, s.Parameters); got != u.counts {
				t.Errorf("got %s, want %s", got, u.counts)
			}
		})
	}
}
