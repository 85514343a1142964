package gateway

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
)

// batch holds the answers to a post until they are sent. If the client gives up
// first, they are kept, so that the same lines posted again are not carried out twice.
type batch struct {
	answered []answered // in this post
	size     int        // about what those take
	kept     []answered // from one that was abandoned, and not yet met again
}

type answered struct {
	line   [sha256.Size]byte
	answer []byte
}

func (b *batch) answer(ctx context.Context, s *webSession, line Line) error {
	if b.size > maxUnread {
		return fmt.Errorf("the answers to this post have passed the limit of %d MiB, so line %d and the rest were not carried out; post fewer at a time",
			maxUnread>>20, line.Number)
	}
	sum := sha256.Sum256(line.Text)
	if len(b.kept) > 0 && b.kept[0].line == sum {
		b.add(b.kept[0])
		b.kept = b.kept[1:]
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
	b.add(answered{sum, bytes.Clone(s.out.Next(s.out.Len()))})
	return err
}

func (b *batch) add(a answered) {
	b.answered, b.size = append(b.answered, a), b.size+len(a.line)+len(a.answer)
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

func (b *batch) abandon() { b.answered, b.size, b.kept = nil, 0, append(b.answered, b.kept...) }

// writeTo puts the answers before anything else that out holds.
func (b *batch) writeTo(out *bytes.Buffer) {
	var all bytes.Buffer
	for _, a := range b.answered {
		all.Write(a.answer)
	}
	all.Write(out.Bytes())
	*out, b.answered, b.size = all, nil, 0
}
