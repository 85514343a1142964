package eventgraph

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Print writes to the Sim's Output. A failure to write is no reason to end a run.
func (s *Sim) Print(text string) {
	if s.Output != nil {
		_, _ = io.WriteString(s.Output, text)
	}
}

// String gives the event as in "server.Renege(7)", and its priority unless that is the default.
func (n Notice) String() string {
	text := n.Entity.name + "." + n.Name
	if len(n.Args) > 0 {
		args := make([]string, len(n.Args))
		for i, arg := range n.Args {
			args[i] = arg.String()
		}
		text += "(" + strings.Join(args, ", ") + ")"
	}
	switch n.Priority {
	case Default:
		return text
	case Highest:
		return text + ", priority highest"
	case Lowest:
		return text + ", priority lowest"
	}
	return fmt.Sprintf("%s, priority %v", text, n.Priority)
}

func (s *Sim) printEvent(n *notice) { s.Print(fmt.Sprintf("time %.4f: %v\n", n.time, n.describe())) }

func (s *Sim) printEventList() {
	if len(s.list().notices) == 0 {
		s.Print("    event list: empty\n")
		return
	}
	s.Print("    event list:\n")
	for _, n := range slices.SortedFunc(slices.Values(s.list().notices), func(a, b *notice) int {
		if a.before(b) {
			return -1
		}
		return 1
	}) {
		s.Print(fmt.Sprintf("    %12.4f  %v\n", n.time, n.describe()))
	}
}
