package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/internal/cli"
)

const shopModule = `<objectModel>
<objects><objectClass name="HLAobjectRoot"><objectClass name="Shop">
  <attribute name="Stock" dataType="Count" order="TimeStamp" dimensions="Town"/>
  <attribute name="Sign" dataType="Neon"/>
</objectClass></objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot">
  <interactionClass name="Sale"><parameter name="Item" dataType="Item"/></interactionClass>
</interactionClass></interactions>
<dimensions><dimension name="Town" upperBound="9"/></dimensions>
<switches autoProvide="Enabled"/>
<dataTypes>
  <simpleData name="Count" representation="HLAinteger32BE" units="boxes"/>
  <enumeratedData name="Item" representation="HLAoctet"><enumerator name="Tea" values="1"/></enumeratedData>
</dataTypes>
</objectModel>`

const shopWarning = "warning: shop.xml:4: datatype Neon is defined nowhere, so Sign is untyped\n"

// runFOMCommand runs "rtid fom" in a folder that holds shop.xml.
func runFOMCommand(t *testing.T, args string) (status int, stdout, stderr string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("shop.xml", []byte(shopModule), 0o600); err != nil {
		t.Fatal(err)
	}
	var out, errOut strings.Builder
	status = cli.Program{Name: "rtid", Commands: &fomCmd{}}.Run(t.Context(), strings.Fields(args), &out, &errOut)
	return status, out.String(), errOut.String()
}

func TestFOMText(t *testing.T) {
	for args, want := range map[string]string{
		"check shop.xml": "ok: 1 module (1516-2000): 1 object class, 2 attributes, 1 interaction class, 1 parameter; 1 warning\n",
		"show shop.xml": `Object classes
  HLAobjectRoot
    HLAprivilegeToDeleteObject  HLAtoken  TimeStamp  HLAreliable
  Shop
    Stock  Count    TimeStamp  HLAreliable  dimensions Town
    Sign   untyped  Receive    HLAreliable

Interaction classes
  HLAinteractionRoot (TimeStamp, HLAreliable)
  Sale (Receive, HLAreliable)
    Item  Item

Datatypes
  Count (simple, HLAinteger32BE, units boxes)
  Item (enumerated, HLAoctet)
    Tea  1

Dimensions
  Town  [0..9)

Switches
  autoProvide  Enabled
`,
	} {
		status, stdout, stderr := runFOMCommand(t, args)
		if diff := cmp.Diff(want, stdout); status != 0 || stderr != shopWarning || diff != "" {
			t.Errorf("%s: status %d, stderr %q\n%s", args, status, stderr, diff)
		}
	}
}

func TestFOMCheckJSON(t *testing.T) {
	_, stdout, _ := runFOMCommand(t, "check shop.xml --json")
	var got map[string]any
	if err := json.Unmarshal([]byte(stdout), &got); err != nil {
		t.Fatal(err)
	}
	want := map[string]any{
		"format": "1516-2000", "object_classes": 1.0, "attributes": 2.0, "interaction_classes": 1.0, "parameters": 1.0,
		"modules":  []any{map[string]any{"file": "shop.xml", "format": "1516-2000"}},
		"warnings": []any{map[string]any{"file": "shop.xml", "line": 4.0, "message": "datatype Neon is defined nowhere, so Sign is untyped"}},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFOMStatuses(t *testing.T) {
	for _, test := range []struct {
		args   string
		status int
		want   string
	}{
		{"show shop.xml --json", 0, `"units": "boxes"`},
		{"show shop.xml --all", 0, "HLAmanager.HLAfederation"},
		{"check --help", 0, "rtid fom check base.xml"},
		{"check shop.xml missing.xml", 1, "missing.xml: cannot read it"},
		{"show .", 1, ".: cannot read it"},
		{"check", 2, "<file>"},
	} {
		if status, stdout, stderr := runFOMCommand(t, test.args); status != test.status || !strings.Contains(stdout+stderr, test.want) {
			t.Errorf("%s: status %d, output %q; want %d and %q", test.args, status, stdout+stderr, test.status, test.want)
		}
	}
}
