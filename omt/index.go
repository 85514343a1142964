package omt

import (
	"fmt"
	"strings"
)

// classIndex finds the classes of one tree by name. A class's number is its handle less one.
type classIndex struct {
	noun   string
	names  []string
	paths  []string
	byPath map[string]int
	byName map[string]int // several when more than one class has the name
}

const several = -1

// newClassIndex needs the root first, and each class after its parent.
func newClassIndex(noun string, classes []classDef) *classIndex {
	x := &classIndex{
		noun:   noun,
		names:  make([]string, len(classes)),
		paths:  make([]string, len(classes)),
		byPath: make(map[string]int, len(classes)),
		byName: make(map[string]int, len(classes)),
	}
	for i, c := range classes {
		x.names[i], x.paths[i] = c.name, c.name
		if c.parent > 0 {
			x.paths[i] = x.paths[c.parent] + "." + c.name
		}
		x.byPath[x.paths[i]] = i
		if _, taken := x.byName[c.name]; taken {
			x.byName[c.name] = several
		} else {
			x.byName[c.name] = i
		}
	}
	return x
}

func (x *classIndex) find(name string) (int, error) {
	i, ok := x.lookUp(name)
	switch {
	case ok:
		return i, nil
	case i == several:
		return 0, &lookupError{ErrAmbiguous, fmt.Sprintf("%s %q is ambiguous; name one of %s",
			x.noun, name, listed(x.pathsEndingIn(name), ", ", itself))}
	}
	return 0, &lookupError{ErrNotFound, fmt.Sprintf("the model has no %s %q%s", x.noun, name, x.hint(name))}
}

// lookUp returns several, and false, for an ambiguous name.
func (x *classIndex) lookUp(name string) (int, bool) {
	if i, ok := x.byPath[name]; ok {
		return i, true
	}
	first, rest, dotted := strings.Cut(name, ".")
	if !isRoot(first, x.names[0]) {
		i, ok := x.byName[name]
		return i, ok && i != several
	}
	i := x.byPath[rest]
	return i, !dotted || i > 0
}

func (x *classIndex) pathsEndingIn(name string) []string {
	var paths []string
	for i, n := range x.names {
		if n == name {
			paths = append(paths, x.paths[i])
		}
	}
	return paths
}

// hint prefers a class whose last part is right, since ancestors are easily left out.
func (x *classIndex) hint(path string) string {
	last := path[strings.LastIndexByte(path, '.')+1:]
	if paths := x.pathsEndingIn(last); len(paths) == 1 {
		return fmt.Sprintf("; did you mean %q?", paths[0])
	}
	if hint := didYouMean(path, x.paths); hint != "" {
		return hint
	}
	return didYouMean(last, x.names)
}
