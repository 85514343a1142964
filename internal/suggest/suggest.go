// Package suggest finds the name that a user probably meant.
package suggest

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// maxWord bounds the quadratic cost of a comparison; nobody mistypes a longer name.
const maxWord = 256

// maxWork bounds the cost of all the comparisons, at several times that of the largest real model.
const maxWork = 8 << 20

// Nearest returns the known word closest to word, ignoring letter case, and
// whether it is close enough to be a slip. The first of equally close words wins.
func Nearest(word string, known []string) (string, bool) {
	if word == "" || len(word) > maxWord {
		return "", false
	}
	word = strings.ToLower(word)
	length := utf8.RuneCountInString(word)
	// Two edits cover a swap of neighbours, but would turn a very short word into any other.
	limit := min(max(2, length/3), length-1)
	best, found, work := "", false, 0
	for _, candidate := range known {
		if gap := utf8.RuneCountInString(candidate) - length; gap > limit || -gap > limit {
			continue
		}
		if work += 64 + length*len(candidate); work > maxWork {
			break
		}
		if d := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); d <= limit {
			best, found, limit = candidate, true, d-1
		}
	}
	return best, found
}
