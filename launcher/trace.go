package launcher

import (
	"fmt"
	"io"
	"os"
)

// traceFile is where a run's trace goes. A nil one stands for no trace.
type traceFile struct {
	file *os.File
}

// openTrace opens path for writing, and leaves what it holds for now.
func openTrace(path string) (*traceFile, error) {
	if path == "" {
		return nil, nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, traceError(path, err)
	}
	return &traceFile{file}, nil
}

func (t *traceFile) writer() io.Writer {
	if t == nil {
		return nil
	}
	return t.file
}

// empty removes an earlier trace. A pipe or device has none.
func (t *traceFile) empty() error {
	if t == nil {
		return nil
	}
	info, err := t.file.Stat()
	if err == nil && info.Mode().IsRegular() {
		err = t.file.Truncate(0)
	}
	return traceError(t.file.Name(), err)
}

func (t *traceFile) close() error {
	if t == nil {
		return nil
	}
	return traceError(t.file.Name(), t.file.Close())
}

func traceError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the trace to %s: %w; name a file in a folder that has room and that you can write to", path, withoutPath(err))
}
