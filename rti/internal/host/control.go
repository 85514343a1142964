package host

import (
	"errors"
	"fmt"
	"time"

	"github.com/tactus-rti/tactus/rti/internal/core"
)

// controls are what an operator can do to a federation, by name.
var controls = map[string]func(*core.Federation) error{
	"pause":  func(x *core.Federation) error { x.Pause(); return nil },
	"resume": func(x *core.Federation) error { x.Resume(); return nil },
	"step":   (*core.Federation).Step,
}

// ErrNotFound means that there is no such federation or control.
var ErrNotFound = errors.New("not found")

// Control pauses, resumes or steps a federation, and returns it.
func (h *Host) Control(name, control string) (f *Federation, err error) {
	do := controls[control]
	if do == nil {
		return nil, fmt.Errorf("the control %q was %w; there are pause, resume and step", control, ErrNotFound)
	}
	if f, err = h.lock(name); err != nil {
		return nil, fmt.Errorf("the federation %q was %w; rtid status lists those that exist", name, ErrNotFound)
	}
	defer f.mu.Unlock()
	defer f.survive()
	if err := do(f.core); err != nil {
		return nil, err
	}
	f.log.Info("run control", "control", control)
	f.distribute(time.Now())
	f.flush()
	return f, nil
}
