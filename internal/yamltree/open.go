package yamltree

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tactus-rti/tactus/internal/textfile"
)

const maxFileSize = 4 << 20 // far above a real file; stops a trace or a device given by mistake

// Open parses a file in any encoding. Its kind, such as "federation", is for messages.
func Open(path, kind string) (*Reader, *Node, error) {
	data, err := readBounded(path, kind)
	var text []byte
	if err == nil {
		text, err = textfile.Decode(data)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read the %s file: %w", kind, pathErr.Err)
	}
	if err != nil {
		return nil, nil, &Error{File: path, Message: err.Error()}
	}
	root, fault := parse(text)
	if fault != nil {
		fault.File = path
		return nil, nil, fault
	}
	return &Reader{Path: path, guessed: textfile.Guessed(data)}, root, nil
}

func readBounded(path, kind string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("this is a folder; name the %s file in it, such as %s", kind, filepath.Join(path, kind+".yaml"))
	}
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("a %s file may have at most %d MiB; is this the right file?", kind, maxFileSize>>20)
	}
	return data, err
}
