package omt_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/omt"
)

func TestAnFDDReadsBackAsItsModel(t *testing.T) {
	outline := func(module *omt.Module, err error) (*omt.Model, []string) {
		if err != nil {
			t.Fatal(err)
		}
		m, err := omt.Merge(module)
		if err != nil {
			t.Fatal(err)
		}
		lines := []string{fmt.Sprint(m.Dimensions(), m.Transportations(), m.UpdateRates(), m.Switches())}
		for _, c := range m.ObjectClasses() {
			lines = append(lines, fmt.Sprint(c.Path, c.Dimensions, c.DirectedInteractions))
			for _, a := range c.Attributes {
				lines = append(lines, fmt.Sprint(a.Name, a.Order, a.Transportation, a.Dimensions))
			}
		}
		for _, c := range m.InteractionClasses() {
			lines = append(lines, fmt.Sprint(c.Path, c.Order, c.Transportation, c.Dimensions, len(c.Parameters)))
		}
		return m, lines
	}
	model, want := outline(omt.ReadFile(sharedtest.Path(t, "foms/restaurant-2025/RestaurantFOMmodule-2025.xml")))
	if _, got := outline(omt.Parse("fdd.xml", model.FDD())); !cmp.Equal(got, want) {
		t.Errorf("-want +got:\n%s", cmp.Diff(want, got))
	}
}
