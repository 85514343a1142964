package mapping

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/sheet"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/textfile"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/timemgmt"
)

// step is a row that has been checked.
type step struct {
	gateway.Request
	line     int
	at       *big.Rat // of an untimed row, that of the row before
	local    bool
	register bool // its object is new
}

// script checks a sheet's rows, and puts them in the order of their times.
type script struct {
	yamltree.Reader
	sheet   *sheet.Sheet
	binding *translate.Binding
	start   *big.Rat // the earliest time that a row may have
	integer bool     // times must be whole
}

func (s *script) steps() (steps []step, err error) {
	at := s.start
	for _, row := range s.sheet.Rows {
		next, err := s.step(row)
		if err != nil {
			s.Faultf(row.Line, "%v", err)
			continue
		}
		at = cmp.Or(next.at, at)
		next.at = at
		steps = append(steps, next)
	}
	if err := s.Err(); err != nil {
		return nil, err // a row that is left out would make others look wrong
	}
	slices.SortStableFunc(steps, func(a, b step) int { return a.at.Cmp(b.at) })
	s.followObjects(steps)
	return steps, s.Err()
}

func (s *script) step(row sheet.Row) (step, error) {
	next := step{line: row.Line}
	if err := s.readTime(&next, row.Time); err != nil {
		return next, fmt.Errorf("time: %w", err)
	}
	next.Op, next.Class, next.Object = "send", textfile.Unprotect(row.Class), textfile.Unprotect(row.Object)
	kind := translate.Interaction
	switch {
	case row.Class == "":
		return next, errors.New("the row has no class")
	case strings.EqualFold(row.Class, sheet.Delete):
		if next.Op = "delete"; strings.Join(row.Cells, "") != "" {
			return next, errors.New("a row that deletes an object has no values")
		}
		return next, nil
	case next.Object != "":
		next.Op, kind = "update", translate.Object
	}
	class, err := s.binding.Class(next.Class, kind)
	if next.local = class == nil; next.local {
		return next, err
	}
	values := translate.Values{}
	for i, cell := range row.Cells {
		if cell != "" {
			if err := class.Set(values, s.sheet.Fields[i], textfile.Unprotect(cell), s.sheet.Number); err != nil {
				return next, err
			}
		}
	}
	next.Class, next.Values = class.Name(s.binding), translate.Encode(values)
	return next, class.Check(next.Values)
}

func (s *script) readTime(next *step, cell string) (err error) {
	if strings.EqualFold(cell, sheet.Untimed) {
		return nil
	} else if cell == "" {
		return fmt.Errorf("the cell is empty; give a number, or the word %s", sheet.Untimed)
	}
	if next.Time, err = s.sheet.Number(textfile.Unprotect(cell)); err != nil {
		return err
	}
	if _, err := next.Time.Float64(); err != nil {
		return fmt.Errorf("%s is too large", cell)
	}
	if next.at = number.Must(next.Time); next.at.Cmp(s.start) < 0 {
		return fmt.Errorf("%s is before the start, %s", cell, number.Format(s.start))
	}
	if _, err := timemgmt.Integer64.Parse(next.Time.String()); s.integer && err != nil {
		return err
	}
	return nil
}

// followObjects finds each object's first use, and any use that cannot be.
func (s *script) followObjects(steps []step) {
	first := map[string]*step{}
	for i := range steps {
		switch next, known := &steps[i], first[steps[i].Object]; {
		case next.Op == "send":
		case next.Op == "delete" && known == nil:
			s.Faultf(next.line, "there is no object %q to delete at that time", next.Object)
		case next.Op == "delete":
			next.local, next.Class = known.local, known.Class
			delete(first, next.Object)
		case known == nil:
			next.register, first[next.Object] = true, next
		case known.Class != next.Class:
			s.Faultf(next.line, "the object %q has another class on line %d", next.Object, known.line)
		}
	}
}
