package gateway

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
)

const loggedRefusals = 10

// LineProtocol answers lines of the line protocol. Requests go to do, which is
// [Session.Do] or something that translates on the way to it.
func LineProtocol(s *Session, do func(context.Context, Request) Reply, out io.Writer) Answerer {
	var buffer []byte
	var r Request
	refusals := 0
	return func(ctx context.Context, line Line) error {
		err := line.Err
		if r = (Request{}); err == nil {
			err = r.parse(line.Text)
		}
		var reply Reply
		if err == nil {
			reply = do(ctx, r)
		} else {
			reply = Refusal(err)
		}
		// A script may never read its replies, and none is expected for a stray print.
		// The loss of the RTI is told once, as the conversation ends.
		if reply.Error != "" && !s.interrupted && s.fault == nil {
			if refusals++; refusals <= loggedRefusals {
				s.Log().Warn(fmt.Sprintf("line %d: %s: %s", line.Number, reply.Error, reply.Message))
			} else if refusals == loggedRefusals+1 {
				s.Log().Warn("more lines are refused; only their replies say so from here on")
			}
		}
		if reply.Name == r.Name {
			reply.Name = "" // it knows
		}
		if buffer = appendReply(buffer[:0], &reply); cap(buffer) > 1<<20 {
			defer func() { buffer = nil }()
		}
		_, err = out.Write(buffer)
		return err
	}
}

func appendReply(b []byte, r *Reply) []byte {
	for i := range r.Events {
		b = appendEvent(b, &r.Events[i])
	}
	if r.Error != "" {
		b = appendText(append(b, `{"ok":false`...), "error", r.Error)
		return append(appendText(b, "message", r.Message), "}\n"...)
	}
	b = appendRaw(append(b, `{"ok":true`...), "time", r.Time)
	if r.Done {
		b = append(b, `,"done":true`...)
	}
	if r.Save != nil {
		b = appendString(append(b, `,"save":`...), *r.Save)
	}
	if r.State != nil {
		b = appendRaw(append(b, `,"restored":true`...), "state", r.State)
	}
	if r.Cancelled != nil {
		b = appendRaw(b, "cancelled", strconv.FormatBool(*r.Cancelled))
	}
	b = appendRaw(appendRaw(appendRaw(b, "until", r.Until), "seed", r.Seed), "step", r.Step)
	if r.Phases > 0 {
		b = appendRaw(b, "phases", strconv.Itoa(r.Phases))
	}
	if r.Turns {
		b = append(b, `,"turns":true`...)
	}
	b = appendRaw(b, "properties", r.Properties)
	return append(appendText(b, "name", r.Name), "}\n"...)
}

func appendEvent(b []byte, e *Event) []byte {
	b = appendString(append(b, `{"event":`...), e.Kind.String())
	b = appendText(b, "object", e.Object)
	switch e.Kind {
	case ambassador.Discover, ambassador.Interaction:
		b = appendText(b, "class", e.Class)
	case ambassador.Scheduled:
		b = appendRaw(appendText(b, "name", e.Name), "args", e.Args)
		if e.Priority != 0 {
			b = appendRaw(b, "priority", strconv.FormatFloat(max(min(e.Priority, math.MaxFloat64), -math.MaxFloat64), 'g', -1, 64))
		}
	case ambassador.Lost:
		b = appendText(b, "federate", e.From)
	case ambassador.Saved:
		b = appendText(appendString(append(b, `,"label":`...), e.Name), "failure", e.Failure)
	}
	if e.Attributes != nil || e.Kind == ambassador.Provide {
		list, _ := json.Marshal(append([]string{}, e.Attributes...)) // strings always can be
		b = appendRaw(b, "attributes", list)
	}
	b = appendRaw(appendRaw(b, "values", e.Values), "time", e.Time)
	if e.Message != 0 {
		b = strconv.AppendUint(append(b, `,"message":`...), e.Message, 10)
	}
	return append(appendText(b, "from", e.From), "}\n"...)
}

// appendRaw and appendText add a key to an object that has one already, unless its
// value is empty.
func appendRaw[V ~string | ~[]byte](b []byte, key string, value V) []byte {
	if len(value) == 0 {
		return b
	}
	return append(append(append(append(b, `,"`...), key...), `":`...), value...)
}

func appendText(b []byte, key, value string) []byte {
	if value == "" {
		return b
	}
	return appendString(append(append(append(b, `,"`...), key...), `":`...), value)
}

func appendString(b []byte, s string) []byte {
	if !strings.ContainsFunc(s, func(c rune) bool { return c < ' ' || c > '~' || c == '"' || c == '\\' }) {
		return append(append(append(b, '"'), s...), '"')
	}
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always can be
	// Some readers end a line at U+0085, as at the two that the encoder escapes.
	return append(b, strings.ReplaceAll(strings.TrimSuffix(quoted.String(), "\n"), "\u0085", `\u0085`)...)
}
