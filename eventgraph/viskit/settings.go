package viskit

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

// place is an argument that a setting can replace, and the type that it must have.
type place struct {
	*model.Argument
	want lang.Type
}

// Settings names all that a setting can change in an assembly: "ENTITY.PARAMETER", with a further
// ".NAME" for a variate's parameter or ".N" for an element, and the links of its design.
func (m *Model) Settings() []string { return slices.Sorted(maps.Keys(m.places())) }

func (m *Model) places() map[string][]place {
	all := map[string][]place{}
	if m.Kind != Assembly {
		return all
	}
	var add func(name string, a *model.Argument, t lang.Type)
	add = func(name string, a *model.Argument, t lang.Type) {
		if all[name] = append(all[name], place{a, t}); a.Link != "" {
			all[a.Link] = append(all[a.Link], place{a, t})
		}
		for i, element := range a.Elements {
			add(name+"."+strconv.Itoa(i), element, *a.Type.Elem)
		}
		if a.Variate == nil {
			return
		}
		d, _ := m.variates.Distribution(a.Variate.Distribution) // an unknown one has no forms
		for _, form := range d.Forms {
			for i, parameter := range form {
				if parameter, isArray := strings.CutSuffix(parameter, "[]"); len(form) == len(a.Variate.Parameters) {
					add(name+"."+parameter, a.Variate.Parameters[i], map[bool]lang.Type{false: lang.DoubleType, true: lang.DoubleType.ArrayOf()}[isArray])
				}
			}
		}
	}
	for _, e := range m.assembly.Entities {
		for i, p := range e.Component.Parameters {
			add(e.Name+"."+p.Name, e.Arguments[i], p.Type)
		}
	}
	return all
}

func (m *Model) replacements(settings map[string]string) (map[*model.Argument]*model.Argument, error) {
	if len(settings) == 0 {
		return nil, nil
	}
	places, replaced := m.places(), map[*model.Argument]*model.Argument{}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if places[name] == nil {
			return nil, fmt.Errorf("%s: %s", m.Files[0], noSuch("parameter", name, m.Settings()))
		}
		for other := range settings {
			if strings.HasPrefix(name, other+".") {
				return nil, fmt.Errorf("%s is set, and so is its part %s; keep one", other, name)
			}
		}
		for _, p := range places[name] {
			if replaced[p.Argument] != nil {
				return nil, fmt.Errorf("%s is set twice, as a link and as a parameter that refers to it; keep one", name)
			}
			var problems Problems
			if replaced[p.Argument] = p.read(argumentChecker{checker: checker{problems: &problems}}, settings[name]); len(problems) > 0 {
				return nil, fmt.Errorf("%s cannot be %s: %s", name, settings[name], problems[0].Message)
			}
		}
	}
	return replaced, nil
}

func (p place) read(c argumentChecker, text string) *model.Argument {
	if p.want.Kind == lang.String {
		return c.constant(p.Line, text, lang.Constant(lang.StringType, text), p.want)
	}
	if text = strings.TrimSpace(text); p.want.Kind == lang.Array && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = "{" + text[1:len(text)-1] + "}"
	}
	if p.want.Kind == lang.Variate && !variatePattern.MatchString(text) {
		return c.wrong(0, "", "write a variate as in Exponential(1.5), or set one of its parameters, as in NAME.mean")
	}
	a := c.expression(p.Line, text, p.want)
	if a != nil && a.Variate != nil && p.Variate != nil && a.Variate.Stream.Method == "" {
		a.Variate.Stream = p.Variate.Stream // for common random numbers
	}
	return a
}
