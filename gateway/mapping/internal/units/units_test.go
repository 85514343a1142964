package units

import (
	"testing"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
)

func TestConvert(t *testing.T) {
	for _, c := range [][4]string{
		{"1", "Feet", "0.3048", "m"}, {"3600", "knots", "1852", "metres per second"}, {"-40", "°F", "-40", "degC"},
		{"0", "degrees Celsius", "273.15", "K"}, {"1", "cubic feet", "28.316846592", "L"}, {"1", "m/s^2", "12960", "km/h/h"},
		{"180", "deg", "3.141592653589793", "rad"}, {"2", "lbs", "907.18474", "g"}, {"1", "kWh", "3600", "kJ"}, {"1", "ms", "0.001", "secs"},
	} {
		from, fromErr := Parse(c[1])
		to, toErr := Parse(c[3])
		if fromErr != nil || toErr != nil || !from.Like(to) {
			t.Errorf("%v: %v, %v", c, fromErr, toErr)
		} else if got := number.Format(Convert(number.Must(c[0]), from, to)); got.String() != c[2] {
			t.Errorf("%v: got %s", c, got)
		}
	}
	for _, doubtful := range []string{"ton", "gallons", "nm", "Mm", "degC/s", "kg/m*s", ""} {
		if _, err := Parse(doubtful); err == nil {
			t.Errorf("%q was accepted", doubtful)
		}
	}
}
