// Package starter holds the federation that rtid init writes. As it comes it needs no
// program but rtid, so that it runs anywhere.
package starter

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-rti/tactus/clients/python"
)

//go:embed files/*.yaml files/*.xml files/*.csv files/*.py
var embedded embed.FS

// recording is not among the files, but the starter's first run writes it.
const recording = "log.csv"

// Write writes the starter into dir, which it makes if need be, and returns the
// names of the files. If any of them is there already, it writes none.
func Write(dir string) ([]string, error) {
	files := map[string][]byte{"tactus.py": []byte(python.Client)}
	entries, err := embedded.ReadDir("files")
	for i := 0; i < len(entries) && err == nil; i++ {
		files[entries[i].Name()], err = embedded.ReadFile("files/" + entries[i].Name())
	}
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("%w; name a folder that you can write to", err)
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range append(slices.Clone(names), recording) {
		if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s is in the way, so nothing was written; name a new folder", filepath.Join(dir, name))
		}
	}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), files[name], 0o666); err != nil {
			return nil, err
		}
	}
	return names, nil
}
