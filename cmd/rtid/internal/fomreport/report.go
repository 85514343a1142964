// Package fomreport loads object model files and describes the result, for rtid fom.
package fomreport

import (
	"fmt"
	"io"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/fom/fomlist"
	"github.com/tactus-rti/tactus/omt"
)

// Report describes files that were merged with the management model.
type Report struct {
	modules []*omt.Module
	model   *omt.Model
}

// Load reads the files and merges them in order.
func Load(paths []string) (*Report, error) {
	r := &Report{}
	for _, path := range paths {
		module, err := omt.ReadFile(path)
		if err != nil {
			return nil, err
		}
		r.modules = append(r.modules, module)
	}
	var err error
	if r.model, err = fom.Merge(r.modules...); err != nil {
		return nil, err
	}
	return r, nil
}

// Summary is the result of rtid fom check. Members are counted once, in the
// class that declares them. The roots and the management classes are left out,
// with their members.
type Summary struct {
	Format             string            `json:"format"` // the newest edition among the modules
	Modules            []Module          `json:"modules"`
	ObjectClasses      int               `json:"object_classes"`
	Attributes         int               `json:"attributes"`
	InteractionClasses int               `json:"interaction_classes"`
	Parameters         int               `json:"parameters"`
	Warnings           []fomlist.Warning `json:"warnings"`
}

// Module is one of the files.
type Module struct {
	File   string `json:"file"`
	Format string `json:"format"`
}

// Listing is the result of rtid fom show.
func (r *Report) Listing(all bool) (*fomlist.Listing, error) { return fomlist.New(r.model, all) }

// Summary counts the classes and members.
func (r *Report) Summary() *Summary {
	s := &Summary{Warnings: fomlist.Warnings(r.model)}
	for _, m := range r.modules {
		s.Modules = append(s.Modules, Module{m.Name(), m.Format()})
		s.Format = max(s.Format, m.Format()) // the editions' names sort by age
	}
	for _, c := range r.model.ObjectClasses()[1:] {
		if !fomlist.IsManagement(c.Path) {
			s.ObjectClasses++
			s.Attributes += len(c.Attributes) - len(c.Parent.Attributes)
		}
	}
	for _, c := range r.model.InteractionClasses()[1:] {
		if !fomlist.IsManagement(c.Path) {
			s.InteractionClasses++
			s.Parameters += len(c.Parameters) - len(c.Parent.Parameters)
		}
	}
	return s
}

// WriteWarnings writes a line for each warning.
func (r *Report) WriteWarnings(w io.Writer) error {
	for _, warning := range r.model.Warnings() {
		if _, err := fmt.Fprintf(w, "warning: %v\n", warning); err != nil {
			return err
		}
	}
	return nil
}

// String returns the summary as one line.
func (s *Summary) String() string {
	text := fmt.Sprintf("ok: %s (%s): %s, %s, %s, %s",
		count(len(s.Modules), "module", "s"), s.Format,
		count(s.ObjectClasses, "object class", "es"), count(s.Attributes, "attribute", "s"),
		count(s.InteractionClasses, "interaction class", "es"), count(s.Parameters, "parameter", "s"))
	if len(s.Warnings) > 0 {
		text += "; " + count(len(s.Warnings), "warning", "s")
	}
	return text + "\n"
}

func count(n int, noun, plural string) string {
	if n != 1 {
		noun += plural
	}
	return fmt.Sprint(n, " ", noun)
}
