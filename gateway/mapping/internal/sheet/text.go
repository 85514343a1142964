package sheet

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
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

var (
	withMark   = regexp.MustCompile(`^[-+]?\d*([.,])\d+([eEdD][-+]?\d+)?$`)
	eitherWay  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	withGroups = regexp.MustCompile(`^[-+]?\d{1,3}([., '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
)

// marks records which decimal marks a sheet uses beyond doubt.
type marks struct{ point, comma bool }

func (m *marks) note(cell string) {
	if match := withMark.FindStringSubmatch(cell); match != nil && !eitherWay.MatchString(cell) {
		m.point, m.comma = m.point || match[1] == ".", m.comma || match[1] == ","
	}
}

// Number reads a cell as a number. Whether 1,234 or 1.234 is above a thousand
// is settled by the sheet's other numbers, or else is an error.
func (s *Sheet) Number(cell string) (json.Number, error) {
	cell = strings.Replace(cell, "\u2212", "-", 1)
	if eitherWay.MatchString(cell) {
		decimal := s.marks.comma && !s.marks.point
		if strings.Contains(cell, ".") {
			decimal = !s.marks.comma && (s.marks.point || s.separator != ';')
		}
		if !decimal {
			return "", fmt.Errorf("%s is ambiguous, as its mark may be for decimals or for thousands; write %[1]s0 or %s", cell, strings.NewReplacer(",", "", ".", "").Replace(cell))
		}
	}
	if withMark.MatchString(cell) {
		cell = strings.Replace(cell, ",", ".", 1)
	} else if withGroups.MatchString(cell) {
		return "", fmt.Errorf("%s has thousands separators; save the sheet without them", cell)
	}
	return number.Clean(cell)
}
