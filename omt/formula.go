package omt

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// formula is the length of a lengthless array, as a sum of products of numbers
// and earlier fields of its record: "Order*Order+2*Order+1".
type formula [][]factor

type factor struct {
	field    int // an index, or -1 for a constant
	constant uint64
}

// maxFormulaField is how far into a record a formula may reach. The codec
// keeps that many values on the stack.
const maxFormulaField = 32

// maxFormula is the most bytes in one. Many fields can cite one note.
const maxFormula = 256

// fieldValues holds the bits of a record's leading integer fields.
type fieldValues [maxFormulaField]uint64

func parseFormula(text string, earlier []field) (formula, bool) {
	if len(text) > maxFormula {
		return nil, false
	}
	earlier = earlier[:min(len(earlier), maxFormulaField)]
	var sum formula
	for term := range strings.SplitSeq(text, "+") {
		var product []factor
		for word := range strings.SplitSeq(term, "*") {
			i := slices.IndexFunc(earlier, func(f field) bool { return f.name == word && f.datatype.form <= unsignedForm })
			constant, err := strconv.ParseUint(word, 10, 31)
			if i < 0 && err != nil {
				return nil, false
			}
			product = append(product, factor{i, constant})
		}
		sum = append(sum, product)
	}
	return sum, true
}

// count evaluates the formula, stopping at the largest count. It returns toEnd for no formula.
func (f formula) count(values *fieldValues) int {
	if f == nil {
		return toEnd
	}
	var sum uint64
	for _, term := range f {
		product := uint64(1)
		for _, x := range term {
			value := x.constant
			if x.field >= 0 {
				value = min(values[x.field], math.MaxInt32)
			}
			product = min(product*value, math.MaxInt32)
		}
		sum = min(sum+product, math.MaxInt32)
	}
	return int(sum)
}

// toEnd is the count of a lengthless array that runs to the end of its value.
const toEnd = -1
