package yamltree

import (
	"fmt"

	"github.com/goccy/go-yaml/token"
)

// The parser spells out the whole path to each value, and copies a map's entries once for
// each of them. So a short file could take it minutes, or all the memory.
const (
	maxDepth = 64
	maxPath  = 1024 // bytes in the keys that lead to a value
	maxKeys  = 10_000
)

// level is a list or a map that is open.
type level struct {
	column     int // of its entries; zero within brackets
	above, key int // the bytes in the keys that lead to it, and in its own latest
	keys       int
}

func checkLimits(tokens token.Tokens) *Error {
	open := []level{{column: -1}}
	top := func() *level { return &open[len(open)-1] }
	push := func(column int) { open = append(open, level{column: column, above: top().above + top().key}) }
	for _, t := range tokens {
		isKey := t.NextType() == token.MappingValueType
		switch bracketed := top().column == 0; {
		case t.Type == token.SequenceStartType, t.Type == token.MappingStartType:
			push(0)
		case bracketed && (t.Type == token.SequenceEndType || t.Type == token.MappingEndType):
			open = open[:len(open)-1]
		case !bracketed && (isKey || t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType):
			column := max(t.Position.Column, 1)
			for top().column > column {
				open = open[:len(open)-1]
			}
			if top().column < column {
				push(column)
			}
		}
		if isKey {
			top().key, top().keys = len(t.Value), top().keys+1
		}
		switch {
		case len(open)-1 > maxDepth:
			return &Error{"", t.Position.Line, fmt.Sprintf("values nest deeper than the limit of %d", maxDepth)}
		case top().above+top().key > maxPath:
			return &Error{"", t.Position.Line, fmt.Sprintf("this key and those above it are longer than the limit of %d bytes", maxPath)}
		case top().keys > maxKeys:
			return &Error{"", t.Position.Line, fmt.Sprintf("there are more keys side by side than the limit of %d", maxKeys)}
		}
	}
	return nil
}
