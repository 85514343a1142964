package launcher

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

// These read the keys of federates that a gateway serves.

// outputPath is a file that a run empties, as the federation file names it.
type outputPath struct {
	text string
	line int
}

func (r *reader) readFiles(v yamltree.Value, federate *Federate) {
	if federate.Pipe || federate.HTTP || federate.playsOrRecords() {
		r.Faultf(v.Line, "files goes with run, not with pipe, http, play or record")
	}
	r.Map(v.Node, "files", []yamltree.Key{
		yamltree.Required("in", "requests.txt", func(v yamltree.Value) { federate.In = r.readOutputPath(v) }),
		yamltree.Required("out", "replies.txt", func(v yamltree.Value) { federate.Out = r.readOutputPath(v) }),
	})
}

// readPath returns "" after a fault.
func (r *reader) readPath(v yamltree.Value) string {
	if v.Text == "" {
		r.Wrong(v, "a path")
	}
	return v.Text
}

func (r *reader) readInputPath(v yamltree.Value) string {
	if r.readPath(v) == "" {
		return ""
	}
	path := r.file.resolve(v.Text)
	if _, err := os.Stat(path); err != nil {
		r.Faultf(v.Line, "cannot find %s: %v; paths start from this file's folder", path, withoutPath(err))
		return ""
	}
	r.file.sources = append(r.file.sources, path)
	return v.Text
}

func (r *reader) readOutputPath(v yamltree.Value) string {
	if r.readPath(v) != "" {
		r.outputs = append(r.outputs, outputPath{v.Text, v.Line})
	}
	return v.Text
}

// checkOutputs comes last, since a later federate may read what an earlier one would empty.
func (r *reader) checkOutputs() {
	// A program may well be told the names of its own two files.
	words := slices.DeleteFunc(r.file.words(), func(word string) bool {
		return slices.ContainsFunc(r.file.Federates, func(f Federate) bool { return word == f.In || word == f.Out })
	})
	for _, output := range r.outputs {
		path := r.file.resolve(output.text)
		if r.file.protects(path, words) {
			r.Faultf(output.line, "the run would empty %s, which has another use in it; name another file", output.text)
		} else if _, err := os.Stat(filepath.Dir(path)); err != nil {
			r.Faultf(output.line, "there is no folder %s; make it, or name another file", filepath.Dir(path))
		}
		r.file.outputs = append(r.file.outputs, path)
	}
}

// readMapping reports whether the mapping is free of faults.
func (r *reader) readMapping(v yamltree.Value, federate *Federate) bool {
	if (federate.Command != nil || federate.External) && !federate.served() {
		r.Faultf(v.Line, "mapping goes with pipe, http, files, play or record; a program under run alone links the ambassador")
	}
	path := r.readInputPath(v)
	if path == "" {
		return false
	}
	r.file.mappings[federate.Name] = path
	var err error
	federate.Mapping, err = mapping.Load(r.file.resolve(path))
	r.noteOther(err)
	return err == nil
}

// checkServed holds a federate's mapping and played file against the object model.
func (r *reader) checkServed(federate Federate) {
	var err error
	if federate.Mapping != nil && r.file.model != nil {
		err = federate.Mapping.Check(r.file.model)
	}
	if err == nil && federate.Play != "" && r.file.model != nil {
		err = r.file.csv(federate).Check(r.file.Time)
	}
	r.noteOther(err)
}

// noteOther keeps a fault in another file, once, however many federates share the file.
func (r *reader) noteOther(err error) {
	if err != nil && !slices.ContainsFunc(r.others, func(other error) bool { return other.Error() == err.Error() }) {
		r.others = append(r.others, err)
	}
}

func (f *File) csv(federate Federate) *mapping.CSV {
	return &mapping.CSV{Path: f.resolve(cmp.Or(federate.Play, federate.Record)), Mapping: federate.Mapping, Model: f.model}
}
