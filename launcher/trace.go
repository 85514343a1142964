package launcher

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// traceFile is where a run's trace goes. A nil one stands for no trace.
type traceFile struct {
	file    *os.File
	created bool
}

// openTrace opens path for writing, and leaves what it holds for now. To continue a trace,
// the RTI must read it too.
func openTrace(path string, resume bool) (*traceFile, error) {
	if path == "" {
		return nil, nil
	}
	_, statErr := os.Lstat(path)
	created := errors.Is(statErr, fs.ErrNotExist)
	info, statErr := os.Stat(path)
	mode := os.O_WRONLY
	if resume && (statErr != nil || info.Mode().IsRegular()) {
		mode = os.O_RDWR
	}
	file, err := os.OpenFile(path, mode|os.O_CREATE, 0o666)
	if err != nil {
		return nil, traceError(path, err)
	}
	return &traceFile{file, created}, nil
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

// abandon is close for a run that does not start.
func (t *traceFile) abandon() error {
	err := t.close()
	if t != nil && t.created {
		_ = os.Remove(t.file.Name()) // it is empty
	}
	return err
}

func traceError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the trace to %s: %w; name a file in a folder that has room and that you can write to", path, withoutPath(err))
}
