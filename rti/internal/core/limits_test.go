package core_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

func TestTheLimitsOfAFederation(t *testing.T) {
	model, err := fom.Merge()
	if err != nil {
		t.Fatal(err)
	}
	for want, add := range map[string]func(x *core.Federation, i int) error{
		"10000 federates, which is the limit": func(x *core.Federation, i int) error {
			_, _, err := x.Join(core.Applicant{Name: fmt.Sprint(i)})
			return err
		},
		"synchronization points, which is the limit": func(x *core.Federation, i int) (err error) {
			if i == 0 {
				_, _, err = x.Join(core.Applicant{})
			}
			if err == nil {
				_, err = x.Call(1, &wire.Message{Op: wire.RegisterSyncPoint, Name: fmt.Sprint(i)})
			}
			return err
		},
	} {
		x := core.New(core.Config{Model: model})
		for i := range 10_000 {
			if err := add(x, i); err != nil {
				t.Fatalf("after %d: %v", i, err)
			}
			x.Outputs()
		}
		if err := add(x, 10_000); err == nil || !strings.Contains(err.Error(), want) || len(x.Outputs()) > 0 {
			t.Errorf("got %v, want %q and no callback", err, want)
		}
	}
}
