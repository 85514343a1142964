package sheet

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
)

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
