package textfile

import (
	"encoding/json"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// lookalike matches text that starts with a letter, and that a spreadsheet still takes for a value.
var lookalike = regexp.MustCompile(`(?i)^(true|false|inf|infinity|nan|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d.*)$`)

// Protect returns text as a cell that stays text in a spreadsheet: after an
// apostrophe if it could be a formula, a number or a date, and also in JSON's quotes
// if it has anything that reading a file would trim or change.
func Protect(text string) string {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case first == '"' || text != strings.TrimSpace(text) || strings.ContainsFunc(text, unicode.IsControl):
		quoted, _ := json.Marshal(text) // a string always can be
		return "'" + string(quoted)
	case !unicode.IsLetter(first) || lookalike.MatchString(text):
		return "'" + text
	}
	return text
}

// Unprotect undoes [Protect]. An apostrophe that it would not have added is a part of the text.
func Unprotect(cell string) string {
	text, marked := strings.CutPrefix(cell, "'")
	var unquoted string
	switch {
	case marked && strings.HasPrefix(text, `"`) && json.Unmarshal([]byte(text), &unquoted) == nil:
		return unquoted
	case marked && Protect(text) != text:
		return text
	}
	return cell
}
