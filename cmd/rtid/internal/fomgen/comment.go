package fomgen

import (
	"strings"
	"unicode"

	"github.com/tactus-rti/tactus/omt"
)

const (
	commentWidth = 96
	maxSemantics = 280 // in characters
)

// semantics returns the model's prose on a subject or on its part, shortened.
func (g *generator) semantics(s omt.Subject, part string) string {
	s.Part = part
	return shorten(g.prose[s])
}

// shorten keeps the whole sentences that fit, or else the words that do.
func shorten(text string) string {
	if runes := []rune(text); len(runes) > maxSemantics {
		text = string(runes[:maxSemantics])
		if end := lastSentenceEnd(text); end > 0 {
			return text[:end]
		}
		if space := strings.LastIndexByte(text, ' '); space > 0 {
			text = text[:space]
		}
		return text + " ..."
	}
	if text != "" && !strings.ContainsAny(text[len(text)-1:], ".!?") {
		text += "."
	}
	return text
}

// lastSentenceEnd wants a capital after the full stop, so as not to end at most abbreviations.
func lastSentenceEnd(text string) int {
	end := 0
	for i, c := range text {
		if before := text[:i]; unicode.IsUpper(c) && strings.HasSuffix(before, ". ") &&
			!strings.HasSuffix(before, "e.g. ") && !strings.HasSuffix(before, "i.e. ") {
			end = i - 1
		}
	}
	return end
}

// comment writes the sentences as one wrapped paragraph, or nothing if all are empty.
func (g *generator) comment(sentences ...string) {
	// Go refuses some invisible characters even in comments.
	words := strings.FieldsFunc(strings.Join(sentences, " "), func(c rune) bool { return c == ' ' || !unicode.IsPrint(c) })
	line := ""
	for _, word := range words {
		if strings.HasPrefix(word, "+build") { // the tools would take it for a constraint
			word = `"` + word + `"`
		}
		if line != "" && len(line)+len(word) >= commentWidth {
			g.printf("//%s\n", line)
			line = ""
		}
		line += " " + word
	}
	if line != "" {
		g.printf("//%s\n", line)
	}
}
