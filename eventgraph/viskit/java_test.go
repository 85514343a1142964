package viskit_test

import (
	"strings"
	"testing"
)

// javaCase is statements that print a line.
type javaCase struct{ code, want string }

func javaCases(t testing.TB) (cases []javaCase) {
	for line := range strings.Lines(read(t, "testdata/java.tsv")) {
		if row := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); line[0] != '#' {
			cases = append(cases, javaCase{row[0] + " System.out.println(" + row[1] + ");", row[2] + "\n"})
		}
	}
	return cases
}

func TestJavaGivesJavasValues(t *testing.T) {
	for _, c := range javaCases(t) {
		// A model that mentions null keeps its boxes and strings in another way.
		for _, null := range []string{"", " // null"} {
			t.Run("", func(t *testing.T) {
				defer func() {
					if t.Failed() {
						t.Log(c.code + null)
					}
				}()
				if got := printed(t, project(t, onRun(c.code+null), oneEntity)); got != c.want {
					t.Errorf("got %q, want %q", got, c.want)
				}
			})
		}
	}
}

func TestWhatJavaWouldThrowIsAFault(t *testing.T) {
	for java, want := range map[string]string{
		"new LinkedList().getFirst();":                               "the list is empty",
		"new LinkedList().removeLast();":                             "the list is empty",
		"LinkedList l = new LinkedList(); l.add(1, 1);":              "index out of range [1]",
		"int[] a = {1}; a[-1]++;":                                    "index out of range [-1]",
		"int n = 1 / 0;":                                             "division by zero",
		"long n = 0; n %= n;":                                        "division by zero",
		"int n = Math.floorMod(1, 0);":                               "division by zero",
		"Entity e = null; e.stampTime();":                            "null",
		"Integer n = null; n++;":                                     "null",
		"Object o = 1; double x = (Double) o;":                       "1, of type Integer, cannot be cast to Double",
		"Object o = new long[1]; List<Entity> l = (List<Entity>) o;": "of type Long[], cannot be cast to LinkedList<Entity>",
		`Object o = "a"; int n = ((Number) o).intValue();`:           "cannot be cast",
		"int[] a = new int[-1];":                                     "cannot have the length -1",
		`int n = Integer.parseInt("1.5");`:                           "not an int",
		`String s = "ab".substring(3);`:                              "out of range",
		"int[][] a = new int[20000][20000];":                         "cannot have the lengths [20000 20000]",
		"int n = Math.toIntExact(1L << 31);":                         "does not fit in an int",
		`String f = "%d"; String s = String.format(f, 1.5);`:         "%d needs an int",
		`if (eventList.getSimTime() > 2) throw new IllegalStateException("at " + getEventList().getSimTime());`: "IllegalStateException: at 2.5",
		`waitDelay("Go", -1);`:                               "negative delay",
		`RandomVariate v = null; double x = v.generate();`:   "null",
		`LinkedList l = null; System.out.println(l.size());`: "null",
	} {
		got := printed(t, project(t, `<Event name="Run"><Schedule event="Go" delay="2.5"/></Event><Event name="Go">`+code(java)+"</Event>", oneEntity))
		if !strings.HasPrefix(got, `entity "g", event Go, at time 2.5: `) || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", java, got, want)
		}
	}
}
