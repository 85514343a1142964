// Package atomicfile replaces files whole.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"os"
	"path/filepath"
)

// Write is [os.WriteFile], but leaves either the old file or the new one, even if the
// machine fails. A process that is killed may leave a hidden file beside it.
func Write(path string, data []byte, perm os.FileMode) error {
	dir := filepath.Dir(path)
	file, err := os.OpenFile(filepath.Join(dir, ".tactus-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first fault is the one that matters
		return err
	}
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close() // not every system can sync a folder
	}
	return nil
}
