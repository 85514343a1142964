package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// maxJobs keeps a slip of the finger from taking all memory.
const maxJobs = 10_000_000

// Axis is something that a study varies, and the JSON values that it takes.
type Axis struct {
	Name   string
	Values []json.RawMessage
}

// Setting is one value of an axis.
type Setting struct {
	Name  string
	Value json.RawMessage
}

// Point has a setting for each axis, in their order. A study with no axes has one, empty.
type Point []Setting

// Points returns every combination of the axes' values. The last axis varies fastest.
func Points(axes []Axis, replications int) ([]Point, error) {
	if replications < 1 {
		return nil, errors.New("a study needs at least one replication")
	}
	jobs := float64(replications)
	for _, axis := range axes {
		if err := axis.check(); err != nil {
			return nil, err
		}
		jobs *= float64(len(axis.Values))
	}
	if jobs > maxJobs {
		return nil, fmt.Errorf("the study has %.0f replications in all, and the limit is %d; ask for fewer, or sweep fewer values", jobs, maxJobs)
	}
	points := []Point{nil}
	for _, axis := range axes {
		var longer []Point
		for _, point := range points {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clone(point), Setting{axis.Name, value}))
			}
		}
		points = longer
	}
	return points, nil
}

func (a Axis) check() error {
	if len(a.Values) == 0 {
		return fmt.Errorf("the sweep of %s has no values; give at least one", a.Name)
	}
	seen := map[string]bool{}
	for _, value := range a.Values {
		if seen[string(value)] {
			return fmt.Errorf("the sweep of %s has the value %s twice; keep one", a.Name, value)
		}
		seen[string(value)] = true
	}
	return nil
}

// text returns the value without the quotes of a string.
func (s Setting) text() string {
	var text string
	if s.Value[0] == '"' && json.Unmarshal(s.Value, &text) == nil {
		return text
	}
	return string(s.Value)
}

// at returns " at a=1, b=2", or nothing for the empty point.
func (p Point) at() string {
	if len(p) == 0 {
		return ""
	}
	parts := make([]string, len(p))
	for i, s := range p {
		parts[i] = printable(s.Name) + "=" + printable(s.text())
	}
	return " at " + strings.Join(parts, ", ")
}

// Title names the job for the user.
func (j Job) Title() string { return fmt.Sprintf("replication %d%s", j.Replication, j.Point.at()) }

// printable quotes text that would break a line, or not be seen.
func printable(text string) string {
	if text == "" || strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
