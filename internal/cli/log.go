package cli

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"regexp"
	"strconv"
	"strings"
)

// PlainLog returns a handler for a log that a person reads as it comes: each
// record is its message on a line, after the prefix. Only what could drive a terminal is
// escaped, and a further line is indented, so that it cannot pass for a record.
func PlainLog(w io.Writer, prefix string) slog.Handler { return plainLog{w, prefix} }

type plainLog struct {
	w      io.Writer
	prefix string
}

func (plainLog) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }
func (l plainLog) WithGroup(string) slog.Handler                  { return l }

func (l plainLog) WithAttrs(attrs []slog.Attr) slog.Handler {
	for _, a := range attrs {
		l.prefix += fmt.Sprintf("%s %v: ", a.Key, a.Value)
	}
	return l
}

func (l plainLog) Handle(_ context.Context, r slog.Record) error {
	line := l.prefix + r.Message
	for a := range r.Attrs {
		line += fmt.Sprintf("; %s: %v", a.Key, a.Value)
	}
	_, err := io.WriteString(l.w, escape(line)+"\n")
	return err
}

var control = regexp.MustCompile(`\p{Cc}`)

func escape(line string) string {
	return control.ReplaceAllStringFunc(line, func(c string) string {
		switch c {
		case "\t":
			return c
		case "\n":
			return "\n  "
		}
		return strings.Trim(strconv.Quote(c), `"`)
	})
}
