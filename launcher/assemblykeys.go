package launcher

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/federate"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/timemgmt"
)

// These read the keys of federates that are event-graph models.

// assemblyEntry is such a federate, to be checked once all are known.
type assemblyEntry struct{ federate, line int }

// readAssembly reads the model even after a fault in it, so that its other keys make sense.
func (r *reader) readAssembly(v yamltree.Value, f *Federate) {
	f.Assembly = &Assembly{Path: r.readInputPath(v)}
	if f.Assembly.Path == "" {
		return
	}
	model, err := new(viskit.Library).Open(r.file.resolve(f.Assembly.Path))
	if err == nil {
		_, err = model.Experiment() // which only an assembly has
	}
	if r.noteOther(err); err != nil {
		return
	}
	f.Assembly.model, r.file.sources = model, append(r.file.sources, model.Files[1:]...)
	for _, p := range model.Warnings {
		text := *p
		text.File, text.Line, text.Warning = "", 0, false
		r.Warnings = append(r.Warnings, &FileError{File: p.File, Line: p.Line, Message: strings.TrimPrefix(text.Error(), ": ")})
	}
	r.assemblies = append(r.assemblies, assemblyEntry{len(r.file.Federates), v.Line})
}

// assemblyKey returns the reader of a key that only an assembly has.
func (r *reader) assemblyKey(f *Federate, read func(yamltree.Value, *Assembly)) func(yamltree.Value) {
	return func(v yamltree.Value) {
		if f.Assembly == nil {
			r.Faultf(v.Line, "%s goes with assembly; a program declares that itself as it joins", v.Key.Name)
		} else {
			read(v, f.Assembly)
		}
	}
}

func (r *reader) readLookahead(v yamltree.Value, a *Assembly) {
	var err error
	if a.Lookahead, err = strconv.ParseFloat(v.Text, 64); err != nil || !(a.Lookahead >= 0) || math.IsInf(a.Lookahead, 0) {
		r.Wrong(v, "a time of 0 or more")
	}
}

// member parts ENTITY.NAME. Only the entity's name can have a dot.
func (r *reader) member(text string, line int, what string) (entity, name string, ok bool) {
	dot := strings.LastIndexByte(text, '.')
	if dot <= 0 || dot == len(text)-1 {
		r.Faultf(line, "%q must name an entity and its %s, as in ENTITY.%s", text, what, strings.ToUpper(what))
		return "", "", false
	}
	return text[:dot], text[dot+1:], true
}

// readLinks reads a map from events to classes, or from classes to events. A list of
// events gives each the class of its own name.
func (r *reader) readLinks(v yamltree.Value, a *Assembly) {
	sends, links := v.Key.Name == "sends", &a.Hears
	if sends {
		links = &a.Sends
	}
	add := func(event, class string, line int) {
		entity, name, ok := r.member(event, line, "event")
		if class == "" {
			class = name
		}
		l := federate.Link{Entity: entity, Event: name, Class: class}
		if slices.ContainsFunc(*links, func(o federate.Link) bool { return o.Entity == entity && o.Event == name && o.Class == class }) {
			r.Faultf(line, "%s has %s twice; keep one", v.Key.Name, event)
		} else if ok && a.model != nil {
			l.Parameters = a.model.ArgumentNames(entity, name)
			*links = append(*links, l)
		}
	}
	if v.Kind != yamltree.Map {
		events, _ := r.Scalars(v, "a list of events, or a map")
		for _, event := range events {
			add(event.Text, "", event.Line)
		}
	}
	for _, field := range v.Fields {
		values, _ := r.Scalars(yamltree.Value{Node: field.Value, Key: v.Key}, "a name, or a list of names")
		for _, value := range values {
			if sends {
				add(field.Key, value.Text, value.Line)
			} else {
				add(value.Text, field.Key, value.Line)
			}
		}
	}
}

func (r *reader) readPublishes(v yamltree.Value, a *Assembly) {
	names, _ := r.Scalars(v, "a list of state variables")
	for _, text := range names {
		if entity, name, ok := r.member(text.Text, text.Line, "variable"); ok {
			a.Publishes = append(a.Publishes, federate.Variable{Entity: entity, Name: name})
		}
	}
}

// checkAssemblies derives the classes that they share and the file's modules lack.
func (r *reader) checkAssemblies() {
	if len(r.assemblies) == 0 || r.file.model == nil {
		return
	}
	var members []federate.Member
	for _, entry := range r.assemblies {
		f := r.file.Federates[entry.federate]
		run, err := f.buildAssembly(nil)
		if err == nil && len(f.Assembly.Publishes) > 0 {
			err = run.sim.Start() // a variable that may be null has a type only once Run has set it
		}
		if err == nil {
			members = append(members, federate.Member{Sim: run.sim, Sharing: f.Assembly.Sharing})
			_, err = federate.FOM(r.file.model, members[len(members)-1])
		}
		if err != nil {
			r.Faultf(entry.line, "federate %q: %v", f.Name, err)
			return
		} else if r.file.Time != timemgmt.Float64 {
			r.Faultf(entry.line, "an assembly keeps time as a float, and this federation's is an integer; write `time: float`")
		}
	}
	module, err := federate.FOM(r.file.model, members...)
	if err == nil {
		r.file.Modules = append(r.file.Modules, module)
		r.file.model, err = fom.Merge(r.file.Modules...)
	}
	for i, entry := range r.assemblies {
		if err != nil {
			r.Faultf(entry.line, "what the assemblies share makes no object model: %v", err)
			return
		} else if err := members[i].Check(members[i].Sim, r.file.model); err != nil {
			r.Faultf(entry.line, "federate %q: %v", r.file.Federates[entry.federate].Name, err)
		}
	}
	r.warnOfUnsent()
}

// warnOfUnsent finds a slip in a class's name, where no program could be the sender.
func (r *reader) warnOfUnsent() {
	var sent []string
	for _, f := range r.file.Federates {
		if f.Assembly == nil && f.Record == "" {
			return
		} else if f.Assembly != nil {
			for _, l := range f.Assembly.Sends {
				sent = append(sent, l.Class)
			}
		}
	}
	for _, entry := range r.assemblies {
		f := r.file.Federates[entry.federate]
		for _, l := range f.Assembly.Hears {
			if !slices.Contains(sent, l.Class) {
				message := fmt.Sprintf("federate %q hears %s, which nobody sends; they send (%s)", f.Name, l.Class, strings.Join(sent, ", "))
				r.Warnings = append(r.Warnings, &FileError{File: r.file.Path, Line: entry.line, Message: message})
			}
		}
	}
}
