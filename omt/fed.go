package omt

import (
	"strings"
	"unicode"
)

// fedList is a parenthesized list of an HLA 1.3 file.
type fedList struct {
	keyword string // the first word, in lower case
	words   []string
	lists   []*fedList
	line    int
}

// parseFED returns a list that holds the file's top-level lists.
func (r *reader) parseFED(text string) (*fedList, error) {
	open := []*fedList{{}}
	line := 1
	for {
		trimmed := strings.TrimLeftFunc(text, unicode.IsSpace)
		if trimmed == "" {
			break
		}
		line += strings.Count(text[:len(text)-len(trimmed)], "\n")
		text = trimmed
		current, length := open[len(open)-1], 1
		if text[0] != ';' && text[0] != ')' && !r.count(1, line) {
			return nil, r.err
		}
		switch text[0] {
		case ';':
			comment, _, _ := strings.Cut(text, "\n")
			length = len(comment)
		case '(':
			if len(open) > maxNesting {
				return nil, r.at(line).errorf("lists nest deeper than the limit of %d", maxNesting)
			}
			list := &fedList{line: line}
			current.lists = append(current.lists, list)
			open = append(open, list)
		case ')':
			if len(open) == 1 {
				return nil, r.at(line).errorf(`this ")" closes nothing`)
			}
			open = open[:len(open)-1]
		case '"':
			end := 1 + strings.IndexAny(text[1:], "\"\n")
			if end == 0 || text[end] != '"' {
				return nil, r.at(line).errorf("a quotation mark is not closed")
			}
			current.add(text[1:end])
			length = end + 1
		default:
			length = strings.IndexFunc(text, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(`();"`, c) })
			if length < 0 {
				length = len(text)
			}
			current.add(text[:length])
		}
		text = text[length:]
	}
	if last := open[len(open)-1]; len(open) > 1 {
		return nil, r.at(last.line).errorf(`"(%s" is never closed: a ")" is missing within it`, last.keyword)
	}
	return open[0], nil
}

func (l *fedList) add(word string) {
	if l.keyword == "" {
		l.keyword = strings.ToLower(word)
	} else {
		l.words = append(l.words, word)
	}
}

// word returns the i'th word after the keyword, or "".
func (l *fedList) word(i int) string {
	if i < len(l.words) {
		return l.words[i]
	}
	return ""
}

// fedReader reads an HLA 1.3 file. It skips lists that it does not know, since vendors add their own.
type fedReader struct {
	*reader
	spaces     map[string][]string // the dimensions of each routing space, by its name in lower case
	spaceNames []string
}

func (r *reader) readFED(text string) error {
	file, err := r.parseFED(text)
	if err != nil {
		return err
	}
	if len(file.lists) == 0 {
		return r.at(1).errorf(`not an object model: there is no "(FED"`)
	}
	fed := file.lists[0]
	if fed.keyword != "fed" {
		return r.at(fed.line).errorf(`not an object model that an RTI loads: expected "(FED", not "(%s"`, fed.keyword)
	}
	if len(file.lists) > 1 {
		return r.at(file.lists[1].line).errorf(`this list follows the end of "(FED": there is a ")" too many above it`)
	}
	f := &fedReader{reader: r, spaces: map[string][]string{}}
	for _, section := range fed.lists {
		if section.keyword == "spaces" {
			if err := f.readSpaces(section); err != nil {
				return err
			}
		}
	}
	for _, section := range fed.lists {
		switch section.keyword {
		case "objects":
			err = f.readClassBody(&r.objects, section, noParent)
		case "interactions":
			err = f.readClassBody(&r.interactions, section, noParent)
		case "class", "attribute", "parameter":
			err = f.misplaced(section, fed)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *fedReader) readSpaces(section *fedList) error {
	for _, space := range section.lists {
		if space.keyword != "space" {
			continue
		}
		name, err := f.name(space)
		if err != nil {
			return err
		}
		var dimensions []string
		for _, list := range space.lists {
			if list.keyword != "dimension" {
				continue
			}
			dimension, err := f.name(list)
			if err != nil {
				return err
			}
			// Dimensions of different spaces may share a name.
			d := dimensionDef{Dimension{Name: name + "." + dimension, Space: name}, f.at(list.line)}
			dimensions, f.dimensions = append(dimensions, d.Name), append(f.dimensions, d)
		}
		f.spaces[strings.ToLower(name)], f.spaceNames = dimensions, append(f.spaceNames, name)
	}
	return nil
}

func (f *fedReader) name(list *fedList) (string, error) {
	limit := maxName
	if list.keyword == "space" {
		limit = maxSpaceName
	}
	switch name := list.word(0); {
	case name == "":
		return "", f.at(list.line).errorf("this %s has no name", list.keyword)
	case len(name) > limit:
		return "", f.at(list.line).errorf("this %s's name is longer than the limit of %d bytes", list.keyword, limit)
	default:
		return name, nil
	}
}

func (f *fedReader) readClassBody(t *tree, body *fedList, class int) error {
	member := "attribute"
	if t == &f.interactions {
		member = "parameter"
	}
	for _, list := range body.lists {
		var err error
		switch list.keyword {
		case "class":
			err = f.readClass(t, list, class)
		case "attribute", "parameter", "objects", "interactions":
			if list.keyword != member || class == noParent {
				return f.misplaced(list, body)
			}
			err = f.readMember(t, list, class)
		default:
			if hint := didYouMean(list.keyword, []string{"class", member}); hint != "" {
				f.warnf(f.at(list.line), "the unknown list %q is ignored%s", list.keyword, hint)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *fedReader) misplaced(list, outer *fedList) error {
	return f.at(list.line).errorf(`"(%s" cannot stand in the "(%s" of line %d; check the parentheses`,
		list.keyword, outer.keyword, outer.line)
}

func (f *fedReader) readClass(t *tree, list *fedList, parent int) error {
	name, d, err := f.readNameAndDelivery(list)
	if err != nil {
		return err
	}
	return f.readClassBody(t, list, f.addClass(t, classDef{name: name, parent: parent, delivery: d, at: f.at(list.line)}))
}

func (f *fedReader) readMember(t *tree, list *fedList, class int) error {
	name, d, err := f.readNameAndDelivery(list)
	if err != nil {
		return err
	}
	for _, inner := range list.lists {
		if inner.keyword == list.keyword || inner.keyword == "class" {
			return f.misplaced(inner, list)
		}
	}
	f.addMember(t, memberDef{name: name, class: class, delivery: d, at: f.at(list.line)})
	return nil
}

// readNameAndDelivery reads "name [transportation order [space]]".
func (f *fedReader) readNameAndDelivery(list *fedList) (string, delivery, error) {
	name, err := f.name(list)
	if err != nil {
		return "", delivery{}, err
	}
	at := f.at(list.line)
	d, err := newDelivery(list.word(1), list.word(2), at)
	if t := d.transportation; t != "" && t != reliable && t != bestEffort {
		err = at.errorf("unknown transportation %q; write reliable or best_effort", t)
	}
	if space := list.word(3); err == nil && space != "" {
		var declared bool
		if d.dimensions, declared = f.spaces[strings.ToLower(space)]; !declared {
			err = at.errorf(`undeclared routing space %q on %s %s: add it under "(spaces"%s`,
				space, list.keyword, name, didYouMean(space, f.spaceNames))
		}
	}
	return name, d, err
}
