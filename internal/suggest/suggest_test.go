package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	known := []string{"name", "run", "federates", "federation", "x", "Größe"}
	for word, want := range map[string]string{
		"nmae":                    "name",
		"NAME":                    "name",
		"federate":                "federates",
		"federaton":               "federation",
		"größe":                   "Größe",
		"X":                       "x",
		"y":                       "",
		"lookahead":               "",
		"":                        "",
		strings.Repeat("a", 1000): "",
	} {
		if got, ok := Nearest(word, known); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}
