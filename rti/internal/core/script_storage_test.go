package core_test

import (
	"errors"
	"os"

	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// storage stands for the host's.
type storage struct {
	saves      map[string][]byte
	state      string // "", "slow" or "full"
	errand     *core.Errand
	restoredAs handleNames
}

func (s *script) setStorage(words []string) string {
	switch words[0] {
	case "damage":
		s.saves[words[1]][len(s.saves[words[1]])/2]++
	case "load": // a file of an earlier release
		data, err := os.ReadFile("testdata/saves/" + words[2])
		if err != nil {
			s.fatalf("%v", err)
		}
		s.saves[words[1]] = data
	default:
		s.state = words[0]
		s.runErrand()
	}
	return "ok"
}

func (s *script) runErrand() {
	if e := s.x.Errand(); e != nil {
		s.errand = e
	}
	e := s.errand
	if e == nil || s.state == "slow" {
		return
	}
	var err error
	switch s.errand = nil; {
	case s.state == "full":
		err = errors.New("the disk is full")
	case e.Save != nil:
		s.saves[e.Label], err = savefile.Encode(e.Save)
	case s.saves[e.Label] == nil:
		err = errors.New("there is no such save")
	default:
		e.Save, err = savefile.Decode(s.saves[e.Label])
	}
	s.x.Finish(e, err)
	s.showOutputs(s.x.Outputs())
}
