package java

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// specifier has the flags, the width, the precision and the conversion.
var specifier = regexp.MustCompile(`%([-+0,]*)(\d{0,3})(?:\.(\d{1,3}))?(.?)`)

// Format is String.format, in the English of the United States.
func Format(format string, values []any) string {
	text, err := formatted(format, values)
	if err != nil {
		panic(err)
	}
	return text
}

// CheckFormat returns the error with which [Format] would panic.
func CheckFormat(format string, values []any) error {
	_, err := formatted(format, values)
	return err
}

func formatted(format string, values []any) (text string, err error) {
	text = specifier.ReplaceAllStringFunc(format, func(written string) string {
		parts := specifier.FindStringSubmatch(written)
		flags, precision, conversion := parts[1], parts[3], parts[4]
		switch {
		case err != nil:
			return ""
		case conversion == "n":
			return "\n"
		case conversion == "%":
			return "%"
		case len(values) == 0:
			err = fmt.Errorf("the format has no value for its %s", written)
			return ""
		}
		var field string
		if field, err = convert(conversion, precision, values[0]); err != nil {
			err = fmt.Errorf("the format's %s %w", written, err)
		} else if conversion != "s" && IsNumber(values[0]) {
			field = withFlags(field, flags)
		}
		values = values[1:]
		width, _ := strconv.Atoi(parts[2])
		return padded(field, flags, width-int(Length(field)))
	})
	return text, err
}

func convert(conversion, precision string, value any) (string, error) {
	digits, err := strconv.Atoi(precision)
	isFloat := Is[float64](value) || Is[float32](value)
	switch {
	case conversion != "s" && conversion != "d" && conversion != "f" && conversion != "b":
		return "", errors.New("is not supported; there are %s, %d, %f, %b, %n and %%")
	case conversion == "b":
		return strconv.FormatBool(!Equal(value, nil) && !Equal(value, false)), nil
	case conversion == "s" && err == nil:
		return fmt.Sprintf("%.*s", digits, Text(value)), nil
	case conversion == "s", Equal(value, nil), conversion == "d" && IsNumber(value) && !isFloat:
		return Text(value), nil
	case conversion == "d":
		return "", errors.New("needs an int or a long")
	case !isFloat:
		return "", errors.New("needs a double or a float")
	case !IsFinite(DoubleValue(value)):
		return Text(value), nil
	case err != nil:
		digits = 6
	}
	// Java rounds the shortest decimal, and a half upwards.
	x := DoubleValue(value)
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(math.Abs(x), 'e', -1, 64))
	if math.Signbit(x) {
		return "-" + exact.FloatString(digits), nil
	}
	return exact.FloatString(digits), nil
}

// withFlags groups a number's thousands, and gives it a plus sign.
func withFlags(number, flags string) string {
	digits, negative := strings.CutPrefix(number, "-")
	if strings.Contains(flags, ",") {
		for i := len(digits) - len(strings.TrimLeft(digits, "0123456789")) - 3; i > 0; i -= 3 {
			digits = digits[:i] + "," + digits[i:]
		}
	}
	if negative {
		return "-" + digits
	} else if strings.Contains(flags, "+") && digits != "NaN" {
		return "+" + digits
	}
	return digits
}

func padded(field, flags string, missing int) string {
	switch digits := strings.TrimLeft(field, "+-"); {
	case missing <= 0:
		return field
	case strings.Contains(flags, "-"):
		return field + strings.Repeat(" ", missing)
	case strings.Contains(flags, "0") && strings.ContainsAny(digits, "0123456789"):
		return strings.TrimSuffix(field, digits) + strings.Repeat("0", missing) + digits
	}
	return strings.Repeat(" ", missing) + field
}
