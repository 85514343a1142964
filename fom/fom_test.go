package fom_test

import (
	"bytes"
	"fmt"
	"maps"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/omt"
)

func ExampleMerge() {
	model, err := fom.Merge()
	if err != nil {
		panic(err)
	}
	text, err := model.Datatype("HLAunicodeString")
	if err != nil {
		panic(err)
	}
	data, err := text.Encode("Hi")
	if err != nil {
		panic(err)
	}
	fmt.Printf("% x\n", data)
	// Output: 00 00 00 02 00 48 00 69
}

func readStandardMIM(t *testing.T, file string) *omt.Module {
	t.Helper()
	module, err := omt.ReadFile(sharedtest.Path(t, "foms/mim/"+file))
	if err != nil {
		t.Fatal(err)
	}
	return module
}

// definitions maps each name in the merged modules to what defines it.
func definitions(t *testing.T, modules ...*omt.Module) map[string]string {
	t.Helper()
	m, err := omt.Merge(modules...)
	if err != nil || len(m.Warnings()) > 0 {
		t.Fatalf("merging: %v, %v", err, m)
	}
	defs := map[string]string{}
	for _, c := range m.ObjectClasses() {
		defs["object "+c.Path] = fmt.Sprint(c.Dimensions)
		for _, a := range c.Attributes {
			defs["attribute "+a.Class.Path+"."+a.Name] = fmt.Sprintln(a.Datatype.Name, a.Order, a.Transportation)
			for _, d := range a.Dimensions {
				defs["attribute "+a.Class.Path+"."+a.Name+" in "+d] = ""
			}
		}
	}
	for _, c := range m.InteractionClasses() {
		defs["interaction "+c.Path] = fmt.Sprintln(c.Order, c.Transportation, c.Dimensions)
		for _, p := range c.Parameters {
			defs["parameter "+p.Class.Path+"."+p.Name] = p.Datatype.Name
		}
	}
	for _, d := range m.Datatypes() {
		def := fmt.Sprintln(d.Kind, d.Encoding, d.Units, d.Cardinality, d.Enumerators)
		if d.Base != nil {
			def += d.Base.Name
		}
		for _, f := range d.Fields {
			def += fmt.Sprintln(f.Name, f.Datatype.Name)
		}
		defs["datatype "+d.Name] = def
	}
	for _, d := range m.Dimensions() {
		defs["dimension "+d.Name] = fmt.Sprint(d)
	}
	for _, tr := range m.Transportations() {
		defs["transportation "+tr.Name] = fmt.Sprint(tr)
	}
	return defs
}

func TestMIMIsThe2025OneAndWhatOnly2010Has(t *testing.T) {
	mim2010, mim2025 := readStandardMIM(t, "HLAstandardMIM.xml"), readStandardMIM(t, "HLAstandardMIM-2025.xml")
	want := definitions(t, mim2010)
	maps.Copy(want, definitions(t, mim2025))
	if diff := cmp.Diff(want, definitions(t, fom.MIM())); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(want, definitions(t, fom.MIM(), mim2010, mim2025)); diff != "" {
		t.Errorf("the standard files, passed as modules, changed the model: %s", diff)
	}
}

func TestMIMHasNoProse(t *testing.T) {
	for _, tag := range []string{"<semantics", "<note", "<interpretation", "<updateCondition"} {
		if bytes.Contains(fom.MIM().Source(), []byte(tag)) {
			t.Errorf("the file has %s>", tag)
		}
	}
}
