package manufacturing_test

import (
	"fmt"
	"reflect"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/internal/exampletest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// outcome is a run, with counts that are taken from its trace.
type outcome struct {
	exampletest.Result
	released, shipped, scrapped  int
	orders, services, breakdowns int
}

func run(t *testing.T, seed int64, controlFlags ...string) outcome {
	t.Helper()
	o := outcome{Result: exampletest.Run(t, func(file *launcher.File) {
		file.Seed = seed
		file.Federates[1].Command = append(file.Federates[1].Command, controlFlags...)
	})}
	inPlant := map[any]bool{}
	states := map[[2]any]int{} // how often each machine entered each state
	for _, m := range o.Trace {
		switch m.Class {
		case "Service":
			o.orders++
		case "Machine":
			states[[2]any{m.Object, m.Values["state"]}]++
		case "PartMoved":
			part, move := m.Values["part"], m.Values["move"]
			if inPlant[part] == (move == "Released") {
				t.Fatalf("part %v is %v out of turn, at %v", part, move, m.Time)
			}
			inPlant[part] = move == "Released"
			*map[any]*int{"Released": &o.released, "Shipped": &o.shipped, "Scrapped": &o.scrapped}[move]++
		}
	}

	// The plant counts the parts that it holds, and the recorder those that it heard of.
	o.Shows(t, fmt.Sprintf("| %d parts are still on the line\n", o.released-o.shipped-o.scrapped))
	o.Shows(t, fmt.Sprintf("| %d released, %d shipped, %d scrapped;", o.released, o.shipped, o.scrapped))
	o.Shows(t, fmt.Sprintf("| %d services ordered\n", o.orders))
	for _, machine := range []string{"saw", "lathe", "grinder"} {
		services, breakdowns := states[[2]any{machine, "InService"}], states[[2]any{machine, "Broken"}]
		o.Shows(t, fmt.Sprintf(", %d services, %d breakdowns\n", services, breakdowns))
		o.services, o.breakdowns = o.services+services, o.breakdowns+breakdowns
	}
	return o
}

func TestManufacturing(t *testing.T) {
	sharedtest.Python(t, "simpy")
	sharedtest.Watch(t, "*.py", "control/*.go", "../../clients/python/*.py")
	first := run(t, 1)
	if first.shipped < 600 || first.services == 0 || first.services > first.orders {
		t.Errorf("the plant did little, or served without orders:\n%s", first.Text)
	}

	t.Run("control changes the outcome", func(t *testing.T) {
		left := run(t, 1, "-wear", "2")
		if left.orders > 0 || left.released != first.released {
			t.Errorf("want the same blanks and no orders:\n%s", left.Text)
		}
		if left.breakdowns <= first.breakdowns || left.scrapped <= first.scrapped || left.shipped >= first.shipped {
			t.Errorf("with control:\n%s\nwithout:\n%s", first.Text, left.Text)
		}
	})
	t.Run("the seed decides the run", func(t *testing.T) {
		if !reflect.DeepEqual(first.Trace, run(t, 1).Trace) {
			t.Error("one seed gave two traces")
		}
		if reflect.DeepEqual(first.Trace, run(t, 2).Trace) {
			t.Error("two seeds gave one trace")
		}
	})
}
