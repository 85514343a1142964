// Package records serves a tool that reads and writes records of its own.
package records

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
)

// Format is how a line is cut into columns.
type Format string

// The formats that have no separator of one character.
const (
	Blanks Format = "blanks"
	Fixed  Format = "fixed"
)

// Formats lists them all.
var Formats = []string{"comma", "semicolon", "tab", string(Blanks), string(Fixed)}

var separators = map[Format]rune{"comma": ',', "semicolon": ';', "tab": '\t'}

var errNoValue = errors.New("the message has no value for it")

// Layout is one kind of record.
type Layout struct {
	Line    int
	Kind    string // an op, or an event
	Class   string // the tool's
	Name    string // of an event or a measure, unless a column has it
	Columns []Column
}

// Column holds a named value or a fixed text. With neither it is a filler.
type Column struct {
	Line       int
	Name, Text string
	Width      int  // in bytes; 0 for the rest of the line
	Decimals   *int // to write
}

// Has reports whether a column has the name.
func (l *Layout) Has(name string) bool {
	return slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Name == name })
}

// split cuts a line into cells. Fixed columns give one more, for what is left over.
func (f Format) split(line string, columns []Column) (cells []string, err error) {
	switch f {
	case Blanks:
		return splitBlanks(line)
	case Fixed:
		for _, c := range columns {
			width := min(cmp.Or(c.Width, len(line)), len(line))
			cells, line = append(cells, line[:width]), line[width:]
		}
		cells = append(cells, line)
	default:
		in := csv.NewReader(strings.NewReader(line))
		in.Comma, in.TrimLeadingSpace = separators[f], f != "tab"
		if cells, err = in.Read(); err != nil {
			return nil, fmt.Errorf("the quotes in %.80q do not pair up", line)
		}
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells, nil
}

// splitBlanks reads as Fortran's list-directed input does: either quote, doubled inside.
func splitBlanks(line string) (cells []string, err error) {
	for rest := strings.TrimSpace(line); rest != ""; rest = strings.TrimLeft(rest, " \t") {
		var cell string
		if quote := rest[:1]; quote == `"` || quote == "'" {
			var parts []string
			for strings.HasPrefix(rest, quote) {
				part, after, closed := strings.Cut(rest[1:], quote)
				if !closed {
					return nil, fmt.Errorf("the quotes in %.80q do not pair up", line)
				}
				parts, rest = append(parts, part), after
			}
			cell = strings.TrimRight(strings.Join(parts, quote), " ") // Fortran pads its strings
		} else {
			end := strings.IndexAny(rest+" ", " \t")
			cell, rest = rest[:end], rest[end:]
		}
		cells = append(cells, cell)
	}
	return cells, nil
}

// write returns a record, with its end.
func (f Format) write(l *Layout, valueOf func(name string) any) (string, error) {
	cells := make([]string, len(l.Columns))
	for i, c := range l.Columns {
		var value any = c.Text
		if c.Name != "" {
			value = valueOf(c.Name)
		}
		var err error
		if cells[i], err = f.cell(c, value); errors.Is(err, errNoValue) && l.Class != "" {
			return "", fmt.Errorf("%s: %w; give the field a default", c.Name, err)
		} else if err != nil {
			return "", fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	switch f {
	case Fixed:
		return strings.Join(cells, "") + "\n", nil
	case Blanks:
		return strings.Join(cells, " ") + "\n", nil
	}
	var line strings.Builder
	out := csv.NewWriter(&line)
	out.Comma = separators[f]
	err := out.WriteAll([][]string{cells})
	return line.String(), err
}

func (f Format) cell(c Column, value any) (string, error) {
	text, toRight := "", true
	switch value := value.(type) {
	case nil:
		if f == Blanks || f == Fixed { // it would shift the rest, or be read as zero
			return "", errNoValue
		}
	case bool:
		text = map[bool]string{true: "T", false: "F"}[value]
	case json.Number:
		if text = value.String(); c.Decimals != nil {
			text = number.Must(number.Fixed(number.Must(value), *c.Decimals)).FloatString(*c.Decimals)
		}
	default:
		text, toRight = translate.Text(value), false
	}
	switch gap := c.Width - len(text); {
	case strings.ContainsAny(text, "\r\n"):
		return "", fmt.Errorf("%.40q has a line break, which a record cannot hold", text)
	case f == Blanks && (text == "" || strings.ContainsAny(text, " \t,;/*'\"")):
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`, nil
	case c.Width == 0:
		return text, nil
	case gap < 0 && toRight:
		return "", fmt.Errorf("%.40s does not fit its width of %d; widen the column, or give fewer decimals", text, c.Width)
	case gap < 0:
		return "", fmt.Errorf("%.40q does not fit its width of %d; widen the column", text, c.Width)
	case toRight:
		return strings.Repeat(" ", gap) + text, nil
	default:
		return text + strings.Repeat(" ", gap), nil
	}
}
