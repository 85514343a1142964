package omt_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

const zoo = `(FED
  (objects (class ObjectRoot
    (class Animal (attribute Age) (class Cat (attribute Lives)) (class Keeper))
    (class Toy (class Cat)) (class Keeper)))
  (interactions (class InteractionRoot (parameter Id) (class Feed (parameter Food) (class Treat)))))`

func TestClassLookup(t *testing.T) {
	model := ok(load(zoo))(t)
	for name, want := range map[string]string{
		"Animal.Cat":               "Animal.Cat",
		"HLAobjectRoot.Animal.Cat": "Animal.Cat",
		"objectRoot.Toy.Cat":       "Toy.Cat",
		"Keeper":                   "Keeper", // a full path wins over a last part
		"HLAfederation":            "HLAmanager.HLAfederation",
		"ObjectRoot":               "HLAobjectRoot",
	} {
		if got := ok(model.ObjectClass(name))(t); got.Path != want || model.ObjectClassByHandle(got.Handle) != got {
			t.Errorf("%s is %s, want %s", name, got.Path, want)
		}
	}
	for _, test := range []struct {
		name, want string
		sentinel   error
	}{
		{"Cat", "one of Animal.Cat, Toy.Cat", omt.ErrAmbiguous},
		{"Aminal", `did you mean "Animal"?`, omt.ErrNotFound},
		{"HLAobjectRoot.HLAfederation", `did you mean "HLAmanager.HLAfederation"?`, omt.ErrNotFound},
		{"HLAobjectRoot.", "no object class", omt.ErrNotFound},
		{"", "no object class", omt.ErrNotFound},
	} {
		_, err := model.ObjectClass(test.name)
		if wantError(t, err, test.want); !errors.Is(err, test.sentinel) {
			t.Errorf("%v does not match %v", err, test.sentinel)
		}
	}
}

func TestInheritance(t *testing.T) {
	model := ok(omt.Merge(ok(parseAll(zoo))(t)...))(t)
	animal, cat := ok(model.ObjectClass("Animal"))(t), ok(model.ObjectClass("Animal.Cat"))(t)
	age, lives := ok(cat.Attribute("Age"))(t), ok(cat.Attribute("Lives"))(t)
	feed, treat := ok(model.InteractionClass("InteractionRoot.Feed"))(t), ok(model.InteractionClass("Treat"))(t)
	food := ok(treat.Parameter("Food"))(t)
	_, unknownErr := feed.Parameter("Fod")
	for claim, holds := range map[string]bool{
		"inherited attributes come first":   slices.Equal(cat.Attributes, []*omt.Attribute{model.AttributeByHandle(1), age, lives}),
		"an attribute knows its class":      age.Class == animal && cat.Parent == animal,
		"a class has what it inherits":      cat.Has(age.Handle) && cat.Has(omt.PrivilegeToDelete) && treat.Has(food.Handle),
		"and nothing else":                  !animal.Has(lives.Handle) && !cat.Has(0) && !cat.Has(99) && !feed.Parent.Has(food.Handle),
		"Is follows the hierarchy":          cat.Is(cat) && cat.Is(animal) && !animal.Is(cat) && treat.Is(feed) && !feed.Is(treat),
		"the privilege has its 1.3 name":    ok(cat.Attribute("privilegeToDelete"))(t).Handle == omt.PrivilegeToDelete,
		"a root's parameters are inherited": treat.Parameters[0].Name == "Id" && model.ParameterByHandle(food.Handle) == food,
		"unknown handles give nil":          model.ObjectClassByHandle(0) == nil && model.InteractionClassByHandle(4) == nil,
		"unknown members are not found":     errors.Is(unknownErr, omt.ErrNotFound),
	} {
		if !holds {
			t.Errorf("not so: %s", claim)
		}
	}
}

func TestOrderOfModulesMakesNoDifference(t *testing.T) {
	for name, patterns := range realModels {
		t.Run(name, func(t *testing.T) {
			modules := readShared(t, patterns...)
			want := slices.Sorted(slices.Values(facts(ok(fom.Merge(modules...))(t), false)))
			random := rand.New(rand.NewPCG(3, 4))
			for range 3 {
				random.Shuffle(len(modules), func(i, j int) { modules[i], modules[j] = modules[j], modules[i] })
				if got := slices.Sorted(slices.Values(facts(ok(fom.Merge(modules...))(t), false))); !slices.Equal(got, want) {
					t.Fatal(cmp.Diff(want, got))
				}
			}
		})
	}
}

// handles lists what each handle names.
func handles(m *omt.Model) (lists [4][]string) {
	for _, c := range m.ObjectClasses() {
		lists[0] = append(lists[0], fmt.Sprint(c.Handle, c.Path))
	}
	for _, c := range m.InteractionClasses() {
		lists[1] = append(lists[1], fmt.Sprint(c.Handle, c.Path))
	}
	for a := m.AttributeByHandle(1); a != nil; a = m.AttributeByHandle(a.Handle + 1) {
		lists[2] = append(lists[2], a.Class.Path+"."+a.Name)
	}
	for p := m.ParameterByHandle(1); p != nil; p = m.ParameterByHandle(p.Handle + 1) {
		lists[3] = append(lists[3], p.Class.Path+"."+p.Name)
	}
	return lists
}

func TestExtendKeepsHandlesAndItsReceiver(t *testing.T) {
	modules := readShared(t, "netn4/*.xml", "rpr2-modules/*.xml")
	model := ok(fom.Merge())(t)
	for _, module := range modules {
		before := facts(model, true)
		extended := ok(model.Extend(module))(t)
		for kind, old := range handles(model) {
			if !slices.Equal(old, handles(extended)[kind][:len(old)]) {
				t.Fatalf("%s changed a handle", module.Name())
			}
		}
		if !slices.Equal(before, facts(model, true)) {
			t.Fatalf("%s changed the receiver", module.Name())
		}
		model = extended
	}
	if !slices.Equal(facts(model, true), facts(ok(fom.Merge(modules...))(t), true)) || len(model.Warnings()) > 0 {
		t.Errorf("extending differs from merging at once; warnings: %v", model.Warnings())
	}
	if renamed := ok(omt.Parse("copy", modules[0].Source()))(t); ok(model.Extend(renamed))(t) != model {
		t.Error("known bytes gave a new model")
	}
}

func TestAModelIsSafeForConcurrentUse(t *testing.T) {
	model := encodingsModel(t)
	want := ok(model.MarshalBinary())(t)
	var group sync.WaitGroup
	for i := range 4 {
		module := ok(parseAll(datatypes(fmt.Sprintf(`<enumeratedData name="Size"><enumerator name="E%d" values="7"/></enumeratedData>`, i))))(t)
		variant := datatypeOf(t, model, "Variant")
		group.Go(func() {
			_, extendErr := model.Extend(module...)
			_, encodeErr := variant.Encode(struct{ Size string }{"None"})
			got, marshalErr := model.MarshalBinary()
			if err := errors.Join(extendErr, encodeErr, marshalErr); err != nil || !slices.Equal(got, want) {
				t.Errorf("the model changed, or failed: %v", err)
			}
		})
	}
	group.Wait()
}

func TestLaterModulesCompleteEarlierOnes(t *testing.T) {
	texts := []string{
		objects(`<objectClass name="Car"><attribute name="Load"/></objectClass>`),
		objects(`<objectClass name="Car"><attribute name="Load" dataType="V" order="TimeStamp"/></objectClass>`),
		datatypes(`<enumeratedData name="E"><enumerator name="B" values="2"/></enumeratedData>
			<variantRecordData name="V"><alternative enumerator="B" name="b" dataType="HLAoctet"/></variantRecordData>`),
		datatypes(`<enumeratedData name="E" representation="HLAoctet"><enumerator name="A" values="1"/></enumeratedData>
			<variantRecordData name="V" discriminant="e" dataType="E" encoding="HLAextendableVariantRecord">
			<alternative enumerator="A" name="a" dataType="HLAoctet"/></variantRecordData>`),
	}
	for range 2 {
		model := ok(load(texts...))(t)
		cargo := ok(ok(model.ObjectClass("Car"))(t).Attribute("Load"))(t)
		got := ok(cargo.Datatype.Encode(record{"e": "B", "b": 7}))(t)
		if !slices.Equal(got, unhex(t, "02000000 00000001 07")) || cargo.Order != omt.Timestamp || len(model.Warnings()) > 0 {
			t.Errorf("got %X in %v order, with warnings %v", got, cargo.Order, model.Warnings())
		}
		slices.Reverse(texts)
	}
}

func TestConflictsNameBothFiles(t *testing.T) {
	const variant = `<variantRecordData name="T" dataType="HLAboolean" encoding="%s"><alternative enumerator="%s" name="x" dataType="%s"/></variantRecordData>`
	for _, test := range []struct{ module, first, second string }{
		{objects(`<objectClass name="Car"><attribute name="A" dataType="%s"/></objectClass>`), "HLAoctet", "HLAboolean"},
		{datatypes(`<%s name="T" representation="HLAoctet"/>`), "simpleData", "enumeratedData"},
		{datatypes(`<basicData name="T" size="16" endian="%s"/>`), "Big", "Little"},
		{datatypes(`<arrayData name="T" dataType="HLAoctet" cardinality="%s"/>`), "2", "3"},
		{datatypes(`<fixedRecordData name="T"><field name="%s" dataType="HLAoctet"/></fixedRecordData>`), "X", "Y"},
		{datatypes(`<enumeratedData name="T" representation="HLAoctet"><enumerator name="E" values="%s"/></enumeratedData>`), "1", "2"},
		{datatypes(fmt.Sprintf(variant, "HLAvariantRecord", "%s", "HLAoctet")), "HLAtrue", "HLAfalse"},
		{datatypes(fmt.Sprintf(variant, "HLAextendableVariantRecord", "HLAtrue", "%s")), "HLAoctet", "HLAboolean"},
		{`<objectModel><dimensions><dimension name="D" upperBound="%s"/></dimensions></objectModel>`, "5", "6"},
	} {
		_, err := load(fmt.Sprintf(test.module, test.first), fmt.Sprintf(test.module, test.second))
		if wantError(t, err, "b:1: ", "at a:1"); !errors.Is(err, omt.ErrInconsistent) {
			t.Errorf("%v does not match ErrInconsistent", err)
		}
	}
}

func TestDifferencesThatOnlyWarn(t *testing.T) {
	for _, test := range []struct{ first, second, want string }{
		{objects(`<attribute name="A" order="Receive"/>`), objects(`<attribute name="A" order="TimeStamp"/>`), "but Receive at a:1, which stands"},
		{objects(`<objectClass name="C"><attribute name="A"/></objectClass>`), objects(`<attribute name="A"/>`), "a:1: C.A hides"},
		{zoo, datatypes(`<enumeratedData name="HLAboolean" representation="HLAoctet"/>`), "b:1: standard datatype HLAboolean"},
		{zoo, objects(`<attribute name="A" dimensions="Lane"/>`), "b:1: dimension Lane is defined nowhere"},
		{zoo, datatypes(`<basicData name="T" size="8"/><simpleData name="T"/>`), "b:1: datatype T has the kind simple here, but basic"},
		{zoo, objects(`<atribute name="A"/>`), "b:1: <atribute> does not belong"},
		{zoo, objects(`<directedInteraction name="Pet"/>`), "the directed interaction Pet"},
	} {
		if warnings := ok(load(test.first, test.second))(t).Warnings(); len(warnings) != 1 {
			t.Errorf("warnings are %v, want %q", warnings, test.want)
		} else {
			wantError(t, warnings[0], test.want)
		}
	}
}

func TestBinaryFormKeepsEverything(t *testing.T) {
	traffic := ok(omt.ReadFile("testdata/traffic.xml"))(t)
	model := ok(omt.Merge(traffic, fom.MIM()))(t)
	received := ok(omt.UnmarshalModel(ok(model.MarshalBinary())(t)))(t)
	if diff := cmp.Diff(facts(model, true), facts(received, true)); diff != "" {
		t.Error(diff)
	}
	const want = "{Lane  4 [0..4)} {Radio false} [{Slow 0.5}] [{autoProvide Enabled} {automaticResignAction DeleteObjects}] [HLAinteger64Time]"
	for _, m := range []*omt.Model{model, received} {
		if got := fmt.Sprint(m.Dimensions()[0], m.Transportations()[0], m.UpdateRates(), m.Switches(), []string{m.TimeType()}); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	more := ok(parseAll(zoo))(t)
	if !slices.Equal(facts(ok(model.Extend(more...))(t), true), facts(ok(received.Extend(more...))(t), true)) || ok(received.Extend(traffic))(t) != received {
		t.Error("the decoded model extends differently")
	}
}

func TestDamagedBinaryFormIsRefused(t *testing.T) {
	data := ok(ok(omt.Merge(ok(omt.ReadFile("testdata/traffic.xml"))(t)))(t).MarshalBinary())(t)
	for n := range data {
		if _, err := omt.UnmarshalModel(data[:n]); err == nil {
			t.Errorf("the first %d bytes were accepted", n)
		}
	}
	for text, want := range map[string]string{
		string(data) + "x":                 "damaged",
		"TOMT\x01\xff\xff\xff\xff\xff\x0f": "damaged",
		"TOMT\x02":                         "has version 2",
	} {
		_, err := omt.UnmarshalModel([]byte(text))
		wantError(t, err, want)
	}
}
