package natsdial

import (
	"bytes"
	"io"
	"math/rand/v2"
	"net"
	"testing"
	"time"
)

func spooledPair(t *testing.T) (ours *spool, theirs *net.TCPConn) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	conn, err := net.Dial("tcp", listener.Addr().String())
	if err == nil {
		theirs, err = listener.AcceptTCP()
	}
	if err != nil {
		t.Fatal(err)
	}
	ours = newSpool(conn)
	t.Cleanup(func() { _, _ = ours.Close(), theirs.Close() })
	return ours, theirs
}

// overfill writes more than a socket holds, and returns that.
func overfill(t *testing.T, s *spool) []byte {
	data := make([]byte, 16<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	for piece := range len(data) >> 16 {
		if _, err := s.Write(data[piece<<16:][:1<<16]); err != nil {
			t.Fatal(err)
		}
	}
	return data
}

func TestWritesDoNotWaitForThePeer(t *testing.T) {
	ours, theirs := spooledPair(t)
	want := overfill(t, ours)
	got := make([]byte, len(want))
	if _, err := io.ReadFull(theirs, got); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the bytes did not come whole and in order: %v", err)
	}
}

func TestCloseDoesNotWaitForThePeer(t *testing.T) {
	ours, _ := spooledPair(t)
	overfill(t, ours)
	if err := ours.Close(); err != nil {
		t.Error(err)
	}
}

func TestThePeersLastWordsOutlastAFailedWrite(t *testing.T) {
	ours, theirs := spooledPair(t)
	_, _ = io.WriteString(theirs, "goodbye")
	_ = theirs.Close()
	for poll, broken := time.Tick(time.Millisecond), false; !broken; <-poll {
		if _, err := ours.Write([]byte("anyone there?")); err != nil {
			t.Fatal(err) // on which its caller would close the connection
		}
		ours.mu.Lock()
		broken = ours.broken
		ours.mu.Unlock()
	}
	if got, _ := io.ReadAll(ours); string(got) != "goodbye" {
		t.Errorf("got %q", got)
	}
}
