package lane

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// readAll describes each operation of a stream.
func readAll(r io.Reader) (seen []string, err error) {
	var in input
	for in.fill(r) == nil {
		for {
			op, err := in.next()
			if err != nil {
				return seen, err
			} else if op.bytes == nil {
				break
			} else if m, ours := op.message("a."); ours {
				seen = append(seen, fmt.Sprintf("%s %q %t %t", m.Token, m.Data, len(m.Reply) > 0, m.NoResponders))
			} else {
				seen = append(seen, string(op.bytes))
			}
		}
	}
	return seen, nil
}

func TestOperationsAreCutAlikeHoweverTheyArrive(t *testing.T) {
	large := strings.Repeat("x", 3*firstBuffer)
	others := []string{"INFO {}\r\n", "MSG b.1 2 16\r\nMSG a.9 1 1\r\nx\r\n\r\n", "MSG a. 1 0\r\n\r\n", "PING\r\n"}
	stream := strings.Join(others, "") + "MSG a.1 1 4\r\n\r\n\r\n\r\n" + "MSG a.2 1 r 0\r\n\r\n" +
		"HMSG a.3 1  16 16\r\nNATS/1.0 503\r\n\r\n\r\n" + "HMSG a.4 1 r 12 14\r\nNATS/1.0\r\n\r\nhi\r\n" +
		fmt.Sprintf("MSG a.5 1 %d\r\n%s\r\n", len(large), large)
	want := append(others, `1 "\r\n\r\n" false false`, `2 "" true false`, `3 "" false true`, `4 "hi" true false`, `5 "`+large+`" false false`)
	for _, r := range []io.Reader{strings.NewReader(stream), iotest.OneByteReader(strings.NewReader(stream))} {
		if got, err := readAll(r); err != nil || !slices.Equal(got, want) {
			t.Errorf("got %.60q (%v), want %.60q", got, err, want)
		}
	}
}

func TestAnotherProtocolIsAFault(t *testing.T) {
	for _, stream := range []string{
		"MSG \r\n", "MSG a.1 1\r\n", "MSG a.1 1 r x 1\r\n", "MSG a.1 1 x\r\n", "MSG a.1 1 -1\r\n", "MSG a.1 1 99999999999\r\n",
		"HMSG a.1 1 2 1\r\n", "HMSG a.1 1 r 1 1 1 1 1\r\n", strings.Repeat("x", 3*maxLine),
	} {
		if _, err := readAll(strings.NewReader(stream)); !errors.Is(err, errProtocol) {
			t.Errorf("%.40q gives %v", stream, err)
		}
	}
}
