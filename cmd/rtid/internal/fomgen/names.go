package fomgen

import (
	"go/token"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/omt"
)

// scope holds the Go names that are taken.
type scope map[string]bool

func (s scope) take(candidates ...string) string {
	name := firstFree(func(name string) bool { return s[name] }, candidates...)
	s[name] = true
	return name
}

// firstFree returns the first candidate that is not taken, or else the first with a number.
func firstFree(taken func(string) bool, candidates ...string) string {
	for _, name := range candidates {
		if !taken(name) {
			return name
		}
	}
	for n := 2; ; n++ {
		if name := candidates[0] + "_" + strconv.Itoa(n); !taken(name) {
			return name
		}
	}
}

// camel joins a name's words. An underscore stays where case could not show the join, as in DRM_FPW.
func camel(name string) string {
	var joined []rune
	for word := range strings.FieldsFuncSeq(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }) {
		first, size := utf8.DecodeRuneInString(word)
		if n := len(joined); n > 0 && !unicode.IsLower(first) && !unicode.IsLower(joined[n-1]) {
			joined = append(joined, '_')
		}
		joined = append(append(joined, unicode.ToUpper(first)), []rune(word[size:])...)
	}
	return string(joined)
}

// exported returns a name that starts with a capital, and so is no keyword, import or built-in.
func exported(name string) string {
	if name = camel(name); token.IsExported(name) {
		return name
	}
	return "X" + name
}

// assignNames gives out the package's names, to the model's own before those that are made up.
func (g *generator) assignNames(classes []*class, datatypes []*omt.Datatype) {
	g.names = scope{"FOM": true, "ObjectModel": true, "HLAValue": true, "Encode": true, "Decode": true}
	g.typeNames, g.constants = map[*omt.Datatype]string{}, map[*omt.Datatype][]string{}
	g.nameClasses(classes, false)
	for _, t := range datatypes {
		if name := exported(t.Name); builtin(t) == "" {
			g.typeNames[t] = g.names.take(name, name+"Type")
		}
	}
	g.nameClasses(classes, true)
	for _, c := range classes {
		c.constant = g.names.take(c.goName + "Class")
	}
	for _, t := range datatypes {
		if builtin(t) != "" {
			continue
		}
		for _, e := range t.Enumerators {
			g.constants[t] = append(g.constants[t], g.names.take(g.typeNames[t]+"_"+camel(e.Name)))
		}
	}
}

// nameClasses names either the management classes or the others. Classes of one
// kind that share a name all get their parent's in front, so that none is taken for another.
func (g *generator) nameClasses(classes []*class, management bool) {
	type key struct {
		object, management bool
		name               string
	}
	count := map[key]int{}
	for _, c := range classes {
		count[key{c.isObject(), c.isManagement(), c.name}]++
	}
	for _, c := range classes {
		if c.isManagement() != management {
			continue
		}
		name, suffix := exported(c.name), "Interaction"
		if count[key{c.isObject(), management, c.name}] > 1 && c.parent != nil && c.parent.parent != nil {
			name = c.parent.goName + name
		}
		if c.isObject() {
			suffix = "Object"
		}
		c.goName = g.names.take(name, name+suffix)
	}
}
