package launcher

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tactus-rti/tactus/internal/textfile"
	"github.com/tactus-rti/tactus/launcher/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

const (
	defaultSeed = 1
	maxFileSize = 4 << 20 // far above a real file; stops a trace or a device given by mistake
)

// File is a federation file that has been checked.
type File struct {
	Path       string
	Federation string
	Modules    []*omt.Module
	Time       timemgmt.Kind
	Until      json.Number // exact for either kind of time; empty when the run has no set end
	Seed       int64
	Federates  []Federate
	Warnings   []*FileError // doubts that do not stop a run; [Run] logs them

	sources []string // the paths of the file and its modules
}

// Federate is a program that a run starts.
type Federate struct {
	Name    string
	Command []string // the program and its arguments, run in the file's folder with no shell
}

// FileError is a fault at a place in a federation file.
type FileError struct {
	File    string
	Line    int // from 1; 0 when the fault is the whole file's
	Message string
}

// Error returns "file:line: message".
func (e *FileError) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Load reads a federation file and its object models, and finds its programs.
// The error joins a [*FileError] for each fault, in the order of their lines.
func Load(path string) (*File, error) {
	data, err := readBounded(path)
	if err != nil {
		return nil, &FileError{File: path, Message: err.Error()}
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, &FileError{File: path, Message: err.Error()}
	}
	root, fault := yamltree.Parse(text)
	if fault != nil {
		return nil, &FileError{path, fault.Line, fault.Message}
	}
	r := reader{file: &File{Path: path, Seed: defaultSeed, sources: []string{path}}, guessed: textfile.Guessed(data)}
	r.readFile(root)
	if err := r.err(); err != nil {
		return nil, err
	}
	return r.file, nil
}

// SetUntil sets the end of the run from a decimal number, which must be a time of the file's kind.
func (f *File) SetUntil(text string) error {
	until, err := f.Time.Parse(text)
	if err != nil {
		return err
	}
	f.Until = json.Number(f.Time.Format(until))
	return nil
}

func (f *File) dir() string { return filepath.Dir(f.Path) }

// resolve returns a path written in the file as seen from the working directory.
func (f *File) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.dir(), path)
}

func readBounded(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the federation file: %w", withoutPath(err))
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("this is a folder; name the federation file in it, such as %s", filepath.Join(path, "federation.yaml"))
	}
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read the federation file: %w", withoutPath(err))
	}
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("a federation file may have at most %d MiB; is this the right file?", maxFileSize>>20)
	}
	return data, nil
}

// withoutPath returns the cause of a system error, for a message that names the path itself.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
