package java

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/tactus-rti/tactus/eventgraph"
)

// Text is String.valueOf, which + applies to whatever is joined to a String.
func Text(v any) string { return text(v, 0) }

// maxNesting ends the text of a list that contains itself.
const maxNesting = 4

func text(v any, depth int) string {
	switch v := v.(type) {
	case string:
		return v
	case int32:
		return strconv.Itoa(int(v))
	case float64:
		return floatText(v, 64)
	case float32:
		return floatText(float64(v), 32)
	}
	elements, ok := eventgraph.ValueOf(v).Elements()
	switch {
	case Equal(v, nil):
		return "null"
	case !ok:
		return eventgraph.ValueOf(v).String()
	case depth == maxNesting:
		return "..."
	}
	texts := make([]string, len(elements))
	for i, element := range elements {
		texts[i] = text(element.Any(), depth+1)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func floatText(x float64, bits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 0):
		return strings.NewReplacer("+", "", "Inf", "Infinity").Replace(fmt.Sprint(x))
	case size == 0 || size >= 1e-3 && size < 1e7:
		return withPoint(strconv.FormatFloat(x, 'f', -1, bits))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, bits), "e")
	if !strings.Contains(digits, ".") { // Java gives two digits, and for the least numbers the second is not 0
		digits, exponent, _ = strings.Cut(strconv.FormatFloat(x, 'e', 1, bits), "e")
	}
	power, _ := strconv.Atoi(exponent)
	return digits + "E" + strconv.Itoa(power)
}

func withPoint(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

// Length is a String's length, which counts in UTF-16.
func Length(s string) int32 { return int32(len(utf16.Encode([]rune(s)))) }

// Substring is a String's substring.
func Substring(s string, from, to int32) string {
	units := utf16.Encode([]rune(s))
	return string(utf16.Decode(units[:len(units):len(units)][from:to]))
}

// ParseInt is Integer.parseInt.
func ParseInt(s string) int32 {
	n, err := strconv.ParseInt(s, 10, 32)
	if err != nil {
		panic(fmt.Errorf("%q is not an int", s))
	}
	return int32(n)
}

// ParseLong is Long.parseLong.
func ParseLong(s string) int64 {
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil {
		panic(fmt.Errorf("%q is not a long", s))
	}
	return n
}

// ParseBoolean is Boolean.parseBoolean.
func ParseBoolean(s string) bool { return strings.EqualFold(s, "true") }

// ParseDouble is Double.parseDouble.
func ParseDouble(s string) float64 {
	x, err := strconv.ParseFloat(strings.TrimRight(strings.TrimSpace(s), "dDfF"), 64)
	if err != nil {
		panic(fmt.Errorf("%q is not a double", s))
	}
	return x
}

// Rest is substring with one argument.
func Rest(s string, from int32) string { return Substring(s, from, Length(s)) }
