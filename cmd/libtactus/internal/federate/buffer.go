package federate

import "github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"

// Form says what follows a string in the caller's buffer. The numbers are those
// of tactus.h.
type Form int

// The forms.
const (
	Terminated Form = iota
	Padded
)

// Fill puts text in a buffer whole, or leaves the buffer alone.
func (form Form) Fill(buffer []byte, text string) error {
	switch form {
	case Terminated:
		return FillBytes(buffer, text+"\x00")
	case Padded:
		if err := FillBytes(buffer, text); err != nil {
			return err
		}
		for i := len(text); i < len(buffer); i++ {
			buffer[i] = ' '
		}
		return nil
	}
	return fault.New(fault.BadArgument, "form: want TACTUS_TERMINATED or TACTUS_PADDED, got %d", form)
}

// FillBytes is like [Form.Fill], with nothing after the data.
func FillBytes(buffer []byte, data string) error {
	if len(data) > len(buffer) {
		return fault.New(fault.TooSmall, "the buffer has %d bytes, and needs %d", len(buffer), len(data))
	}
	copy(buffer, data)
	return nil
}
