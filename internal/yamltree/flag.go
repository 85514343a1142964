package yamltree

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// commaNumbers could be a decimal, a thousand or a list.
var commaNumbers = regexp.MustCompile(`^[-+]?[\d.]+(\s*,\s*[-+]?[\d.]*)+$`)

// FlagValue returns a value from the command line as JSON. Only what begins with a quote
// or a bracket is read as YAML, whose comments, tags and anchors would eat plain text.
func FlagValue(text string, limit int) (json.RawMessage, error) {
	text = strings.TrimSpace(text)
	node := &Node{Kind: Scalar, Text: text, Plain: true}
	switch {
	case text == "":
		return nil, errors.New(`a value is empty; for empty text write '""', and for none null`)
	case commaNumbers.MatchString(text):
		return nil, fmt.Errorf(`%s is not a number; write a decimal with a point, a list as [%[1]s], or text as '"%[1]s"'`, text)
	case slices.Contains([]string{"null", "Null", "NULL", "~"}, text):
		node = &Node{}
	case strings.ContainsAny(text[:1], `"'[{`):
		var fault *Error
		if node, fault = parse([]byte(text)); fault != nil {
			return nil, errors.New(fault.Message)
		}
	}
	var r Reader
	value := r.JSON(node, limit)
	if len(r.faults) > 0 {
		return nil, errors.New(r.faults[0].Message)
	}
	return value, nil
}

// FlagValues is [FlagValue] for values between commas. One inside quotes or brackets parts none.
func FlagValues(text string, limit int) (values []json.RawMessage, err error) {
	for more := true; more; {
		end := valueEnd(text)
		value, err := FlagValue(text[:end], limit)
		if err != nil {
			return nil, err
		}
		if values, more = append(values, value), end < len(text); more {
			text = text[end+1:]
		}
	}
	return values, nil
}

// flowToken matches quoted text, a bracket, a comma, or a word, in which a quote is a letter.
var flowToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[\[\]{},]|[^\[\]{},:\s]+`)

// valueEnd returns the place of the comma after the first value, or else the text's length.
func valueEnd(text string) int {
	depth := 0
	for _, at := range flowToken.FindAllStringIndex(text, -1) {
		switch text[at[0]] {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case ',':
			if depth <= 0 {
				return at[0]
			}
		}
	}
	return len(text)
}
