package ambassador

import "github.com/tactus-rti/tactus/timemgmt"

func parseStep[T Time](text string) (*timemgmt.Step, error) {
	if text == "" {
		return nil, nil
	}
	s, err := timemgmt.KindOf[T]().ParseStep(text)
	if err != nil {
		return nil, ErrInvalidLogicalTime.with("the step: %v", err)
	}
	return s, nil
}

// NextStep returns the first multiple of the federate's step that is after its time,
// and whether it has a step. It does not drift: twenty steps of 0.05 end at exactly 1.
func (m *Mailbox[T]) NextStep() (T, bool) {
	if m.step == nil {
		return 0, false
	}
	return timemgmt.ValueOf[T](m.step.After(toBits(m.Now()))), true
}
