package cli

import (
	"encoding/json"
	"io"
	"log/slog"
	"os"

	"golang.org/x/term"
)

// Env is what a command needs from its surroundings.
type Env struct {
	Stdout io.Writer // results
	Stderr io.Writer // logs and progress
	JSON   bool      // the result is wanted as one JSON document
}

// PrintJSON writes v to standard output as one JSON document.
func (e *Env) PrintJSON(v any) error {
	encoder := json.NewEncoder(e.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// Logger returns a logger that writes to standard error.
func (e *Env) Logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(e.Stderr, nil))
}

// TerminalWidth returns the columns of the terminal on standard error, or 0
// when there is none that can redraw a line of progress.
func (e *Env) TerminalWidth() int {
	file, ok := e.Stderr.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	switch {
	case err != nil:
		return 0
	case width == 0: // a pseudo-terminal that was never given a size
		return 80
	}
	return width
}
