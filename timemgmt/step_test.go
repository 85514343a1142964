package timemgmt_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/tactus-rti/tactus/timemgmt"
)

func TestStepsDoNotDrift(t *testing.T) {
	step, err := timemgmt.Float64.ParseStep("0.05")
	if err != nil {
		t.Fatal(err)
	}
	for _, first := range []int64{0, 20e9} {
		now := step.Times(first)
		for n := first + 1; n <= first+2000; n++ {
			want, _ := strconv.ParseFloat(fmt.Sprintf("%d.%02d", n/20, n%20*5), 64)
			if now = step.After(now); now.Float() != want {
				t.Fatalf("step %d ends at %v, want %v", n, now.Float(), want)
			}
		}
	}
}

func TestStepAfter(t *testing.T) {
	for _, test := range []struct {
		kind             timemgmt.Kind
		step, from, want string
	}{
		{timemgmt.Float64, "1/24", "0.99", "1"},
		{timemgmt.Float64, " 1 / 3", "0.3333333333333333", "0.6666666666666666"},
		{timemgmt.Float64, "010", "0", "10"},
		{timemgmt.Float64, "1", "1e17", "1.0000000000000002e+17"},
		{timemgmt.Float64, "1e308", "1e308", "1.7976931348623157e+308"},
		{timemgmt.Integer64, "1e1", "9007199254740993", "9007199254741000"},
		{timemgmt.Integer64, "10", "9223372036854775800", "9223372036854775807"},
	} {
		step, err := test.kind.ParseStep(test.step)
		from, fromErr := test.kind.Parse(test.from)
		if err != nil || fromErr != nil {
			t.Fatal(err, fromErr)
		}
		if got := test.kind.Format(step.After(from)); got != test.want {
			t.Errorf("%+v gives %s", test, got)
		}
	}
}

func TestBadSteps(t *testing.T) {
	for _, text := range []string{"", "0", "-1", "1/0", "0x10", "NaN", "Inf", "1e999", "1e-999", "1e99999999", "0,05", "1/2/3"} {
		if _, err := timemgmt.Float64.ParseStep(text); err == nil {
			t.Errorf("%q is taken", text)
		}
	}
	if _, err := timemgmt.Integer64.ParseStep("0.5"); err == nil {
		t.Error("an integer time takes a half")
	}
}
