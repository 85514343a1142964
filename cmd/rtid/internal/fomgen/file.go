package fomgen

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tactus-rti/tactus/internal/atomicfile"
)

// WriteFile puts source at path in one step, making its folder if need be. It
// replaces only a file that starts as [Generate]'s output does.
func WriteFile(path, source string) error {
	if err := writeFile(path, source); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeFile(path, source string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // so that a link stays a link
	}
	if err := checkReplaceable(path); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, []byte(source), 0o666)
}

func checkReplaceable(path string) error {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	start, err := io.ReadAll(io.LimitReader(f, int64(len(marker))))
	if err := errors.Join(err, f.Close()); err != nil {
		return err
	}
	if string(start) != marker {
		return errors.New("it exists, and rtid fom gen did not write it; remove it or choose another name")
	}
	return nil
}
