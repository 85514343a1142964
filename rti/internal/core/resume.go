package core

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// CheckResume returns why [Config.Resume] cannot be restored, as far as that shows before
// anyone has joined.
func (x *Federation) CheckResume() error {
	s, show := x.config.Resume, x.config.Time.Format
	if err := x.checkKind(s); err != nil {
		return err
	}
	if at := s.Time(); at > x.End() {
		return fmt.Errorf("it is at time %s, past the end of the run at %s", show(at), show(x.End()))
	}
	had := slices.Sorted(maps.Keys(x.start.departed))
	for _, f := range s.Federates {
		had = append(had, f.Name)
	}
	for _, name := range slices.Concat(had, x.config.Expect) {
		if !slices.Contains(had, name) {
			return fmt.Errorf("it was made without the federate %q", name)
		} else if len(x.config.Expect) > 0 && !slices.Contains(x.config.Expect, name) {
			return fmt.Errorf("it has the federate %q, and this run does not", name)
		}
	}
	model, err := omt.UnmarshalModel(s.Model)
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	// The federates may yet bring modules, so what the federation lacks is no fault so far.
	var r renaming
	present, names := r.definitions(x.model), map[string]bool{}
	for _, d := range present {
		names[d.name] = true
	}
	saved := slices.DeleteFunc(r.definitions(model), func(d definition) bool { return !names[d.name] })
	if why := difference(saved, present); why != "" {
		return fmt.Errorf("it was made with another object model: %s", why)
	}
	return nil
}

func (x *Federation) checkKind(s *savefile.Save) error {
	switch {
	case s.Federation != x.config.Name:
		return fmt.Errorf("it is a save of the federation %q", s.Federation)
	case s.TimeType != x.config.Time.String():
		return fmt.Errorf("it keeps time as %s, and the federation as %v", s.TimeType, x.config.Time)
	case (s.Clocks.Turns != nil) != (x.config.Turns != nil):
		return fmt.Errorf("only one of it and the federation takes turns")
	}
	return nil
}
