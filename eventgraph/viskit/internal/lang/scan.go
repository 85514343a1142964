package lang

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

type tokenKind uint8

const (
	end tokenKind = iota
	word
	number
	quoted // a string or a character, with its quotes
	mark
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

// A ">" is always a token of its own or of ">=", since ">>" also closes two type arguments.
var (
	markPattern   = regexp.MustCompile(`^(\+\+|--|&&|\|\||<<=?|[-+*/%&|^!=<>]=|[-+*/%&|^!=<>~?:;,.(){}\[\]])`)
	numberPattern = regexp.MustCompile(`^(0[xX][0-9a-fA-F_]+[lL]?|0[bB][01_]+[lL]?|(\d[\d_]*\.?[\d_]*|\.\d[\d_]*)([eE][-+]?\d+)?[lLfFdD]?)`)
	quotedPattern = regexp.MustCompile(`^("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)+')`)
)

func isLetter(r rune) bool { return r == '_' || r == '$' || unicode.IsLetter(r) }

func (p *parser) scan(text string) {
	for offset := 0; ; {
		rest := strings.TrimLeftFunc(text[offset:], unicode.IsSpace)
		t := token{offset: len(text) - len(rest)}
		first, _ := utf8.DecodeRuneInString(rest)
		switch {
		case rest == "":
			p.tokens = append(p.tokens, t)
			return
		case strings.HasPrefix(rest, "//"):
			t.text, _, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			length := strings.Index(rest[2:], "*/")
			if length < 0 {
				panic(&Error{Offset: t.offset, Message: "a comment has no end"})
			}
			t.text = rest[:length+4]
		case isLetter(first):
			after := strings.TrimLeftFunc(rest, func(r rune) bool { return isLetter(r) || unicode.IsDigit(r) })
			t.kind, t.text = word, rest[:len(rest)-len(after)]
		case first == '"' || first == '\'':
			if t.kind, t.text = quoted, quotedPattern.FindString(rest); t.text == "" {
				panic(&Error{Offset: t.offset, Message: "a quotation has no end"})
			}
		default:
			if t.kind, t.text = number, numberPattern.FindString(rest); t.text == "" {
				t.kind, t.text = mark, markPattern.FindString(rest)
			}
			if t.text == "" {
				panic(&Error{Offset: t.offset, Message: "Java has no use for the character " + strconv.QuoteRune(first)})
			}
		}
		if offset = t.offset + len(t.text); t.kind != end {
			p.tokens = append(p.tokens, t)
		}
	}
}

// numberLiteral takes any minus sign with the digits, as the least int has no positive twin.
func (p *parser) numberLiteral(sign string) *Expr {
	written := p.next().text
	text := strings.ToLower(strings.ReplaceAll(written, "_", ""))
	hex := strings.HasPrefix(text, "0x")
	if !hex && strings.ContainsAny(text, ".edf") {
		bits := 64
		if strings.HasSuffix(text, "f") {
			bits = 32
		}
		x, err := strconv.ParseFloat(sign+strings.TrimRight(text, "df"), bits)
		if err != nil {
			p.failf("%s is not a number that a double or a float can hold", written)
		} else if bits == 32 {
			return Constant(FloatType, float32(x))
		}
		return Constant(DoubleType, x)
	}
	text, long := strings.CutSuffix(text, "l")
	bits := map[bool]int{false: 32, true: 64}[long]
	n, err := strconv.ParseInt(sign+text, 0, bits)
	if pattern, patternErr := strconv.ParseUint(text, 0, bits); err != nil && text[0] == '0' { // it may have the sign bit
		if n, err = int64(pattern), patternErr; sign != "" {
			n = -n
		}
	}
	if errors.Is(err, strconv.ErrRange) {
		p.failf("%s does not fit in %d bits; a long is written as 5L, and a double as 5.0", written, bits)
	} else if err != nil {
		p.failf("%s is not a number; in Java one that begins with 0 is octal", written)
	} else if long {
		return Constant(LongType, n)
	}
	return Constant(IntType, int32(n))
}

var escapePattern = regexp.MustCompile(`(\\u[0-9a-fA-F]{4})+|\\[0-3]?[0-7]{1,2}|\\.`)

func (p *parser) quotedLiteral() *Expr {
	written := p.next().text
	text := escapePattern.ReplaceAllStringFunc(written[1:len(written)-1], func(escape string) string {
		if i := strings.IndexByte(`btnfrs"'\`, escape[1]); i >= 0 {
			return "\b\t\n\f\r \"'\\"[i : i+1]
		}
		var units []uint16
		for digits := range strings.SplitSeq(escape[1:], `\`) {
			digits, isHex := strings.CutPrefix(digits, "u")
			unit, err := strconv.ParseUint(digits, map[bool]int{false: 8, true: 16}[isHex], 16)
			if err != nil {
				p.failf("Java has no escape %s", escape)
			}
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
	if written[0] == '"' {
		return Constant(StringType, text)
	} else if utf8.RuneCountInString(text) != 1 {
		p.failf("%s is not one character; a String has double quotes", written)
	}
	return Constant(Type{Kind: Char}, text)
}
