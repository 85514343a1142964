package yamltree

import (
	"fmt"
	"strings"
	"testing"
)

func TestFlagValue(t *testing.T) {
	for text, want := range map[string]string{
		"1.5": "1.5", "true": "true", "null": "null", "007": `"007"`, `"7"`: `"7"`, `""`: `""`, "[1,5]": "[1,5]", "{a: [b]}": `{"a":["b"]}`,
		"#fff": `"#fff"`, "pier #2": `"pier #2"`, "!a": `"!a"`, "*.csv": `"*.csv"`, "- a": `"- a"`, "a: b": `"a: b"`, "---": `"---"`, "Oslo, Norway": `"Oslo, Norway"`,
	} {
		if got, err := FlagValue(text, 100); string(got) != want {
			t.Errorf("%s gives %s (%v), want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]string{"": "is empty", "1,5": "a list as [1,5]", "-1,000.5": "not a number", "[1": "not valid YAML"} {
		if got, err := FlagValue(text, 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %s (%v), want %s", text, got, err, want)
		}
	}
}

func TestFlagValues(t *testing.T) {
	for text, want := range map[string]string{
		"1, 2,#3":                `[1 2 "#3"]`,
		`[8,16],{a: "],"},"\","`: `[[8,16] {"a":"],"} "\","]`,
		"it's,o'clock,'a'',b'":   `["it's" "o'clock" "a',b"]`,
	} {
		if got, err := FlagValues(text, 100); fmt.Sprintf("%s", got) != want {
			t.Errorf("%s gives %s (%v), want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"1,,2", "1,2,", ",1", "1, ,2"} {
		if got, err := FlagValues(text, 100); err == nil || !strings.Contains(err.Error(), "is empty") {
			t.Errorf("%s gives %s (%v)", text, got, err)
		}
	}
}
