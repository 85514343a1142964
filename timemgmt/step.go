package timemgmt

import (
	"fmt"
	"math/big"
	"regexp"
)

// Step is an exact interval, whose multiples do not drift as a sum of floats does.
type Step struct {
	kind Kind
	size *big.Rat
}

// stepSyntax leaves out the other bases that big.Rat reads, and vast exponents.
var stepSyntax = regexp.MustCompile(`^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(?:/\s*(\d+\.?\d*)\s*)?$`)

// ParseStep reads a positive decimal number, or a fraction such as 1/24.
func (k Kind) ParseStep(text string) (*Step, error) {
	size, divisor := new(big.Rat), big.NewRat(1, 1)
	if parts := stepSyntax.FindStringSubmatch(text); parts != nil {
		if size.SetString(parts[1]); parts[2] != "" {
			divisor.SetString(parts[2])
		}
	}
	if size.Sign() <= 0 || divisor.Sign() == 0 {
		return nil, fmt.Errorf("%q is not a positive interval: give a number above zero, such as 0.05, or a fraction, such as 1/24", text)
	}
	s := &Step{k, size.Quo(size, divisor)}
	if k == Integer64 && !size.IsInt() {
		return nil, fmt.Errorf("%q is not a whole number, which an %v must be", text, k)
	}
	if t := s.Times(1); t == 0 || t == k.Final() {
		return nil, fmt.Errorf("%q is out of the range of an %v", text, k)
	}
	return s, nil
}

// Times returns the time nearest to n steps, or the final time if that is less.
func (s *Step) Times(n int64) Time { return s.times(big.NewInt(n)) }

func (s *Step) times(n *big.Int) Time {
	if s.kind == Float64 {
		t, _ := new(big.Rat).Mul(new(big.Rat).SetInt(n), s.size).Float64()
		return min(FromFloat(t), s.kind.Final())
	}
	if t := new(big.Int).Mul(n, s.size.Num()); t.IsInt64() {
		return Time(t.Int64())
	}
	return s.kind.Final()
}

// After returns the first multiple that is later than t, or the final time.
func (s *Step) After(t Time) Time {
	exact := new(big.Rat).SetUint64(uint64(t))
	if s.kind == Float64 {
		exact.SetFloat64(t.Float())
	}
	exact.Quo(exact, s.size)
	n := new(big.Int).Quo(exact.Num(), exact.Denom())
	for range 2 { // t may be a multiple that was rounded down
		if next := s.times(n.Add(n, big.NewInt(1))); next > t {
			return next
		}
	}
	return min(t+1, s.kind.Final()) // the step is lost in so large a float
}
