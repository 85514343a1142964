package gateway

import (
	"bytes"
	"context"
	"crypto/sha256"
)

// batch holds the answers to a post until they are sent. If the client gives up
// first, they are kept, so that the same lines posted again are not carried out twice.
type batch struct {
	answered []answered // in this post
	kept     []answered // from one that was abandoned, and not yet met again
}

type answered struct {
	line   [sha256.Size]byte
	answer []byte
}

func (b *batch) answer(ctx context.Context, s *webSession, line Line) error {
	sum := sha256.Sum256(line.Text)
	if len(b.kept) > 0 && b.kept[0].line == sum {
		b.answered, b.kept = append(b.answered, b.kept[0]), b.kept[1:]
		return nil
	}
	b.salvage(&s.out)
	start := s.out.Len()
	s.session.interrupted = false
	err := s.answer(ctx, line)
	if s.session.interrupted {
		s.out.Truncate(start) // the request stands, and has no answer yet
		return nil
	}
	b.answered = append(b.answered, answered{sum, bytes.Clone(s.out.Next(s.out.Len()))})
	return err
}

// salvage is for a client that has gone on to other lines. It expects no replies to
// the old ones, but must not lose their events.
func (b *batch) salvage(out *bytes.Buffer) {
	for _, a := range b.kept {
		for line := range bytes.Lines(a.answer) {
			if !bytes.HasPrefix(line, []byte(`{"ok":`)) {
				out.Write(line)
			}
		}
	}
	b.kept = nil
}

func (b *batch) abandon() { b.answered, b.kept = nil, append(b.answered, b.kept...) }

// writeTo puts the answers before anything else that out holds.
func (b *batch) writeTo(out *bytes.Buffer) {
	var all bytes.Buffer
	for _, a := range b.answered {
		all.Write(a.answer)
	}
	all.Write(out.Bytes())
	*out, b.answered = all, nil
}
