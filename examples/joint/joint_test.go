package joint_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/examples/internal/exampletest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/launcher"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const kmPerMile = 1.852

// run gives the land model another value for one property.
func run(t *testing.T, seed int64, property, value string) exampletest.Result {
	t.Helper()
	return exampletest.Run(t, func(file *launcher.File) {
		file.Seed, file.Federates[1].Properties[property] = seed, json.RawMessage(value)
	})
}

// byShell returns the events of one name in the trace, which has those that somebody hears.
func byShell(r exampletest.Result, name string) map[any]exampletest.Message {
	events := map[any]exampletest.Message{}
	for _, m := range r.Trace {
		if m.Name == name {
			events[m.Args["shell"]] = m
		}
	}
	return events
}

func near(t *testing.T, what string, got any, want float64) {
	t.Helper()
	if x, ok := got.(float64); !ok || math.Abs(x-want) > 1e-9 {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestJoint(t *testing.T) {
	sharedtest.Python(t)
	sharedtest.Watch(t, "*.py", "sea/*.go", "../../clients/python/*.py")
	first := run(t, 1, "jamming", "0.5")
	launches, jams, strikes := byShell(first, "Launch"), byShell(first, "Jam"), byShell(first, "Strike")

	t.Run("a cancelled strike never lands, and the others do", func(t *testing.T) {
		if len(jams) == 0 || len(strikes) == 0 {
			t.Fatalf("want shells of both kinds:\n%s", first.Text)
		}
		for shell := range launches {
			_, jammed := jams[shell]
			if _, landed := strikes[shell]; landed == jammed {
				t.Errorf("shell %v: jammed %v, landed %v", shell, jammed, landed)
			}
		}
		first.Shows(t, fmt.Sprintf("| fired = %d\nsea  | jammed = %d\n", len(launches), len(jams)))
		first.Shows(t, fmt.Sprintf("| impacts = %d\n", len(strikes)))
		run(t, 1, "jamming", "1").Shows(t, "| impacts = 0\nland | trucks = 12\n")
	})
	t.Run("units and times convert", func(t *testing.T) {
		reports := 0.0
		for _, m := range first.Trace {
			if m.Name == "Position" {
				near(t, "a report's hour", m.Time, reports*10/60)
				near(t, "the speed in knots", m.Args["speed"], 9/kmPerMile)
				near(t, "the distance in miles", m.Args["inland"], 9*m.Time/kmPerMile)
				reports++
			}
		}
		near(t, "the number of reports", reports, 10)
		for shell, m := range jams {
			near(t, "a jam's hour", m.Time, launches[shell].Time+1.0/60)
		}
		for shell, m := range strikes {
			first.Shows(t, fmt.Sprintf("%.0f min: shell %v lands %.2f km inland\n", m.Time*60, shell, 9*m.Time))
		}
	})
	t.Run("priority puts a report before the launch of its instant", func(t *testing.T) {
		var names []string
		for _, m := range first.Trace {
			if m.Time == 0.5 {
				names = append(names, m.Name)
			}
		}
		if got := fmt.Sprint(names); got != "[Position Launch]" {
			t.Errorf("at 0.5 h the trace has %s", got)
		}
	})
	t.Run("what nobody hears is not in the trace", func(t *testing.T) {
		if len(byShell(first, "Ready"))+len(byShell(first, "march")) > 0 {
			t.Errorf("the trace is %v", first.Trace)
		}
	})
	t.Run("the land model sets the end", func(t *testing.T) {
		first.Shows(t, "trucks reach cover\n")
		first.Shows(t, "until 1.6666666666666667\n")
		run(t, 1, "trucks", "1").Shows(t, "until 0.55\n")
	})
	t.Run("the seed decides the run", func(t *testing.T) {
		if again := run(t, 1, "jamming", "0.5"); first.Report != again.Report || !reflect.DeepEqual(first.Trace, again.Trace) {
			t.Errorf("one seed gave two runs:\n%v\n%v", first, again)
		}
		if reflect.DeepEqual(first.Trace, run(t, 2, "jamming", "0.5").Trace) {
			t.Error("two seeds gave one trace")
		}
	})
}
