package fom_test

import (
	"testing"

	"github.com/tactus-rti/tactus/fom"
)

func TestTraffic(t *testing.T) {
	model, err := fom.Merge(fom.Traffic())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := model.ObjectClass("Signal"); err != nil {
		t.Error(err)
	}
	if model.TimeType() != "HLAfloat64Time" || len(model.Warnings()) > 0 {
		t.Errorf("the time type is %q, and the warnings are %v", model.TimeType(), model.Warnings())
	}
}
