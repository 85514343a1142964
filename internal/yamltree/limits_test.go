package yamltree

import (
	"strings"
	"testing"
)

func TestFilesThatWouldExhaustTheParserAreRefused(t *testing.T) {
	const n = 30_000
	for text, want := range map[string]string{
		strings.Repeat("[", n) + strings.Repeat("]", n):                  "limit of 64",
		strings.Repeat("{a: ", n):                                        "limit of 64",
		strings.Repeat("- ", n) + "a":                                    "limit of 64",
		strings.Repeat("? ", n) + "a":                                    "limit of 64",
		strings.Repeat(strings.Repeat("k", 600)+": {", 2):                "limit of 1024 bytes",
		strings.Repeat("k", n) + ": [" + strings.Repeat("a, ", n) + "a]": "limit of 1024 bytes",
		strings.Repeat("a:\n  b: 1\n", n):                                "limit of 10000",
	} {
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Message, want) {
			t.Errorf("%.20q gives %v, want %s", text, err, want)
		}
	}
	long := "list:\n" + strings.Repeat("- name: a\n  run: [b, {c: d}]\n", 6000)
	if _, err := parse([]byte(long)); err != nil {
		t.Errorf("a long list gives %v", err)
	}
}
