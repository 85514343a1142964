package launcher

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The reader lists its keys when it meets one that is like none of them.
func TestTheSchemaAndTheReferenceHaveEveryKey(t *testing.T) {
	type object struct{ Properties map[string]any }
	var schema struct {
		object
		Defs map[string]object `json:"$defs"`
	}
	text, err := os.ReadFile("../docs/federation.schema.json")
	if err == nil {
		err = json.Unmarshal(text, &schema)
	}
	reference, referenceErr := os.ReadFile("../docs/federation-file.md")
	if err != nil || referenceErr != nil {
		t.Fatal(err, referenceErr)
	}
	t.Chdir(t.TempDir())
	for file, described := range map[string]object{
		"{federation: f, federates: [{name: a, external: true}], zzzzzzzz: 1}":                                                           schema.object,
		"{federation: f, federates: [{name: a, external: true, zzzzzzzz: 1}]}":                                                           schema.Defs["federate"],
		"{federation: f, turns: true, federates: [{name: a, external: true, listens: {to: b, zzzzzzzz: 1}}, {name: b, external: true}]}": schema.Defs["listener"],
		"{federation: f, federates: [{name: a, external: true}], plan: {zzzzzzzz: 1, objects: [{class: A, x: 0, y: 0}]}}":                schema.Defs["plan"],
		"{federation: f, federates: [{name: a, external: true}], plan: {objects: [{class: A, x: 0, y: 0, zzzzzzzz: 1}]}}":                schema.Defs["marker"],
	} {
		if err := os.WriteFile("f.yaml", []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Load("f.yaml")
		if err == nil {
			t.Fatalf("%s loads", file)
		}
		_, list, _ := strings.Cut(err.Error(), " are ")
		keys := slices.Sorted(strings.SplitSeq(list, ", "))
		if diff := cmp.Diff(keys, slices.Sorted(maps.Keys(described.Properties))); diff != "" {
			t.Errorf("-reader +schema:\n%s", diff)
		}
		for _, key := range keys {
			if !strings.Contains(string(reference), "`"+key+"`") && !strings.Contains(string(reference), key+": ") {
				t.Errorf("the reference lacks %s", key)
			}
		}
	}
}
