package output

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"unicode/utf8"
)

// Label copies r to w with label before each line, and ends an unfinished last line.
func Label(w io.Writer, label string, r io.Reader) error {
	in, out := bufio.NewReader(r), bufio.NewWriter(w) // out keeps its first error for Flush
	for midLine := false; ; {
		part, err := in.ReadSlice('\n')
		if len(part) > 0 {
			if !midLine {
				_, _ = out.WriteString(label)
			}
			_, _ = out.Write(part)
			midLine = part[len(part)-1] != '\n'
		}
		switch err {
		case nil, bufio.ErrBufferFull:
		case io.EOF:
			if midLine {
				_ = out.WriteByte('\n')
			}
			return out.Flush()
		default:
			return err
		}
	}
}

// Quote copies r to w as a JSON string. Bytes that are not UTF-8 become U+FFFD.
func Quote(w io.Writer, r io.Reader) error {
	in, out := bufio.NewScanner(r), bufio.NewWriter(w)
	in.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if !atEOF {
			data = wholeRunes(data)
		}
		if len(data) == 0 {
			return 0, nil, nil
		}
		return len(data), data, nil
	})
	_ = out.WriteByte('"')
	for in.Scan() {
		quoted, _ := json.Marshal(in.Text()) // a string always has an encoding
		_, _ = out.Write(quoted[1 : len(quoted)-1])
	}
	if err := in.Err(); err != nil {
		return err
	}
	_ = out.WriteByte('"')
	return out.Flush()
}

// wholeRunes returns p without a character that is cut off at its end.
func wholeRunes(p []byte) []byte {
	for i := max(0, len(p)-utf8.UTFMax+1); i < len(p); i++ {
		if !utf8.FullRune(p[i:]) {
			return p[:i]
		}
	}
	return p
}

// tailBytes is how much a Tail remembers.
const tailBytes = 2 << 10

// Tail remembers the end of what is written to it. The zero value is ready for use.
type Tail struct {
	end []byte
}

func (t *Tail) Write(p []byte) (int, error) {
	t.end = append(t.end, p[max(0, len(p)-tailBytes):]...)
	t.end = t.end[max(0, len(t.end)-tailBytes):]
	return len(p), nil
}

// Lines returns up to n of the last lines that are not blank.
func (t *Tail) Lines(n int) []string {
	var lines []string
	for line := range bytes.Lines(t.end) {
		if text := strings.TrimRight(string(line), " \t\r\n"); text != "" {
			lines = append(lines, strings.ToValidUTF8(text, "\uFFFD"))
		}
	}
	return lines[max(0, len(lines)-n):]
}
