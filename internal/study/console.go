package study

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

const (
	eraseLine = "\r\x1b[K"
	// maxWarnings keeps what every replication says from burying the rest.
	maxWarnings = 10
)

// console writes notes above a line of progress. It is safe for concurrent use. A log
// that cannot be written is no reason to stop a study, so it reports no errors.
type console struct {
	w     io.Writer
	width int // 0 unless w is a terminal

	mu       sync.Mutex
	progress string
	warned   map[string]bool
}

func (c *console) notef(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.note(fmt.Sprintf(format, args...))
}

func (c *console) note(line string) {
	if c.progress != "" {
		line = eraseLine + line
	}
	_, _ = io.WriteString(c.w, line+"\n"+c.progress)
}

// warn shows a warning unless it has been shown, with any prefix.
func (c *console) warn(prefix, text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.warned == nil {
		c.warned = map[string]bool{}
	}
	if c.warned[text] || len(c.warned) > maxWarnings {
		return
	}
	if c.warned[text] = true; len(c.warned) > maxWarnings {
		prefix, text = "", "further warnings are not shown"
	}
	c.note(prefix + text)
}

// setProgress keeps the line short of the width, since one that wraps cannot be redrawn.
func (c *console) setProgress(line string) {
	if c.width == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	runes := []rune(line)
	if line = string(runes[:min(len(runes), c.width-1)]); line != c.progress {
		c.progress = line
		_, _ = io.WriteString(c.w, eraseLine+line)
	}
}

// jobLog takes each write for a warning.
type jobLog struct {
	console *console
	title   string
}

func (l jobLog) Write(p []byte) (int, error) {
	l.console.warn(l.title+": ", strings.TrimSuffix(string(p), "\n"))
	return len(p), nil
}
