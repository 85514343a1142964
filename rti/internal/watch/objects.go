package watch

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/tactus-rti/tactus/omt"
)

// Objects is a page of those that fit a filter.
type Objects struct {
	Total   int      `json:"total"`
	Objects []Object `json:"objects"`
}

// Object has the values that were last sent during the recording.
type Object struct {
	Name   string                     `json:"name"`
	Class  string                     `json:"class"`
	From   string                     `json:"from"`
	Time   json.Number                `json:"time,omitempty"`
	Values map[string]json.RawMessage `json:"values"`
}

// Objects returns those of a class and its subclasses whose names have some text, oldest first.
func (v View) Objects(className, text string, offset, limit int) (Objects, error) {
	class := v.Model.ObjectClasses()[0]
	if className != "" {
		var err error
		if class, err = v.Model.ObjectClass(className); err != nil {
			return Objects{}, err
		}
	}
	page, total := v.find(class, text, offset, limit)
	result := Objects{total, []Object{}}
	for _, o := range page {
		shown := Object{Name: o.name, Class: v.objectClass(o.class).Path, From: o.from, Values: map[string]json.RawMessage{}}
		if o.updated {
			shown.Time = v.number(o.time)
		}
		for _, value := range o.values {
			switch a := v.Model.AttributeByHandle(omt.AttributeHandle(value.handle)); {
			case a == nil:
			case len(value.data) < value.size:
				shown.Values[a.Name] = omitted(value.size)
			default:
				shown.Values[a.Name] = decode(a.Datatype, value.data)
			}
		}
		result.Objects = append(result.Objects, shown)
	}
	return result, nil
}

// find returns copies of a page of objects, and how many there are on all pages.
func (v View) find(class *omt.ObjectClass, text string, offset, limit int) (page []*object, total int) {
	wanted := make([]bool, len(v.Model.ObjectClasses())+1)
	for _, c := range v.Model.ObjectClasses() {
		wanted[c.Handle] = c.Is(class)
	}
	text = strings.ToLower(text)
	for _, o := range v.r.index() {
		if int(o.class) < len(wanted) && wanted[o.class] && v.shows(o) && (text == "" || strings.Contains(strings.ToLower(o.name), text)) {
			if total++; total > offset && len(page) < limit {
				page = append(page, o)
			}
		}
	}
	v.r.mu.Lock()
	defer v.r.mu.Unlock()
	for i, o := range page {
		page[i] = &object{class: o.class, name: o.name, from: o.from, time: o.time, updated: o.updated}
		for _, last := range o.values {
			page[i].values = append(page[i].values, value{last.handle, last.size, bytes.Clone(last.data)})
		}
	}
	return page, total
}

func (v View) shows(o *object) bool { return !o.gone.Load() && (v.Ended || !o.left.Load()) }

func (r *Recorder) index() []*object {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.objects
}
