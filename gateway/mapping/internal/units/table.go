package units

import (
	"math/big"
	"strings"
)

const pi = "3.14159265358979323846264338327950288"

// definitions gives each unit's size in earlier ones. Symbols keep their letter
// case, since mm is not Mm. Words may have any case, and a plural s.
var definitions = []struct{ size, of, symbols, words string }{
	{"1000", "m", "km", "kilometre kilometer"},
	{"1/100", "m", "cm", "centimetre centimeter"},
	{"1/1000", "m", "mm", "millimetre millimeter"},
	{"0.0254", "m", "in", "inch inches"},
	{"0.3048", "m", "ft", "foot feet"},
	{"3", "ft", "yd", "yard"},
	{"5280", "ft", "mi", "mile"},
	{"1852", "m", "nmi NM", "nauticalmile"},
	{"1/1000", "s", "ms", "millisecond msec"},
	{"1/1000", "ms", "us µs μs", "microsecond"},
	{"1/1000", "us", "ns", "nanosecond"},
	{"60", "s", "", "minute min"},
	{"60", "min", "h", "hour hr"},
	{"24", "h", "d", "day"},
	{"7", "d", "wk", "week"},
	{"1", "1/s", "Hz", "hertz"},
	{"1", "nmi/h", "kn kt kts", "knot"},
	{"1", "mi/h", "", "mph"},
	{"1", "km/h", "", "kph kmh"},
	{"1/1000", "kg", "g", "gram"},
	{"1/1000", "g", "mg", "milligram"},
	{"1000", "kg", "t", "tonne metricton"},
	{"0.45359237", "kg", "", "pound lb"},
	{"1/16", "lb", "oz", "ounce"},
	{"2000", "lb", "", "shortton"},
	{"2240", "lb", "", "longton"},
	{"10000", "m2", "ha", "hectare"},
	{"43560", "ft2", "", "acre"},
	{"1/1000", "m3", "L l", "litre liter"},
	{"1/1000", "L", "mL ml", "millilitre milliliter"},
	{"231", "in3", "", "usgallon usgal"},
	{"4.54609", "L", "", "imperialgallon impgal"},
	{"42", "usgal", "bbl", "barrel"},
	{"1/1000", "rad", "mrad", "milliradian"},
	{pi, "rad", "", "semicircle"},
	{"1/180", "semicircle", "°", "degree deg"},
	{"360", "deg", "rev", "revolution turn"},
	{"1", "rev/min", "", "rpm"},
	{"1", "kg*m/s2", "N", "newton"},
	{"1000", "N", "kN", "kilonewton"},
	{"9.80665", "lb*m/s2", "", "lbf"},
	{"1", "N/m2", "Pa", "pascal"},
	{"100", "Pa", "hPa", "millibar mbar"},
	{"1000", "Pa", "kPa", "kilopascal"},
	{"100000", "Pa", "", "bar"},
	{"101325", "Pa", "atm", "atmosphere"},
	{"1", "lbf/in2", "", "psi"},
	{"1", "N*m", "J", "joule"},
	{"1000", "J", "kJ", "kilojoule"},
	{"1", "J/s", "W", "watt"},
	{"1000", "W", "kW", "kilowatt"},
	{"1000", "kW", "MW", "megawatt"},
	{"1", "kW*h", "kWh", ""},
	{"1", "MW*h", "MWh", ""},
	{"1", "1", "", "fraction"},
	{"1/100", "1", "%", "percent"},
}

// ambiguous lists names that mean different sizes to different people.
var ambiguous = map[string]string{
	"ton": "tonne, short ton or long ton", "gal": "US gallon or imperial gallon", "gallon": "US gallon or imperial gallon",
	"nm": "nmi for nautical miles", "month": "days", "year": "days",
}

type table struct{ symbols, words map[string]Unit }

var known = newTable()

func newTable() *table {
	t := &table{map[string]Unit{}, map[string]Unit{}}
	add := func(u Unit, symbols, words string) {
		for _, symbol := range strings.Fields(symbols) {
			t.symbols[symbol] = u
		}
		for _, word := range strings.Fields(words) {
			t.words[word] = u
		}
	}
	one, zero := big.NewRat(1, 1), new(big.Rat)
	add(Unit{one, zero, dimension{}}, "1", "")
	add(Unit{one, zero, dimension{length: 1}}, "m", "metre meter")
	add(Unit{one, zero, dimension{time: 1}}, "s", "second sec")
	add(Unit{one, zero, dimension{mass: 1}}, "", "kilogram kg")
	add(Unit{one, zero, dimension{angle: 1}}, "", "radian rad")
	add(Unit{one, zero, dimension{temperature: 1}}, "K", "kelvin")
	add(Unit{one, big.NewRat(27315, 100), dimension{temperature: 1}}, "C °C", "celsius degc degreecelsius degreescelsius")
	add(Unit{big.NewRat(5, 9), big.NewRat(45967, 180), dimension{temperature: 1}}, "F °F", "fahrenheit degf degreefahrenheit degreesfahrenheit")
	for _, d := range definitions {
		u, err := t.parse(d.of)
		size, ok := new(big.Rat).SetString(d.size)
		if err != nil || !ok {
			panic("units: bad definition of " + d.symbols + d.words)
		}
		add(Unit{size.Mul(size, u.size), zero, u.dimension}, d.symbols, d.words)
	}
	return t
}
