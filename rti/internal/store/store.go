// Package store keeps federations' saves, by federation and label.
package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/tactus-rti/tactus/internal/atomicfile"
)

// Store is a place for saves. A Put replaces the save of that label whole, or not at all.
type Store interface {
	Put(federation, label string, data []byte) error
	Get(federation, label string) ([]byte, error)
	// Place says where a save is or would be, for messages.
	Place(federation, label string) string
}

// ErrNotFound means that there is no save with a label.
var ErrNotFound = errors.New("there is no such save")

// Folder keeps each save in a file of its own.
type Folder string

// Place returns the file's path.
func (f Folder) Place(federation, label string) string {
	return filepath.Join(string(f), "saves", fileName(federation), fileName(label)+".save")
}

var (
	plain  = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,63}$`)
	device = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)$`)
	other  = regexp.MustCompile(`[^A-Za-z0-9_-]+`)
)

// fileName is safe on every system, and differs for names that differ only in case.
func fileName(name string) string {
	if plain.MatchString(name) && !device.MatchString(name) {
		return name
	}
	return fmt.Sprintf("%.40s~%.8x", other.ReplaceAllString(name, "_"), sha256.Sum256([]byte(name)))
}

// Put stores a save that only this user can read.
func (f Folder) Put(federation, label string, data []byte) error {
	path := f.Place(federation, label)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, data, 0o600)
}

// Sweep removes the saves that a killed daemon had half written.
func (f Folder) Sweep() {
	saves := filepath.Join(string(f), "saves")
	federations, _ := os.ReadDir(saves) // there may be none yet
	for _, federation := range federations {
		atomicfile.Sweep(filepath.Join(saves, federation.Name()))
	}
}

// Get reads a save.
func (f Folder) Get(federation, label string) ([]byte, error) {
	data, err := os.ReadFile(f.Place(federation, label))
	if errors.Is(err, fs.ErrNotExist) {
		err = ErrNotFound
	}
	return data, err
}

const memoryLimit = 1 << 30

// Memory keeps saves for as long as the daemon runs. The zero Memory is empty.
type Memory struct {
	mu    sync.Mutex
	saves map[[2]string][]byte
	bytes int
}

// Place is the same for every save.
func (*Memory) Place(string, string) string { return "the daemon's memory, as it has no --data" }

// Put keeps data, which must not change afterwards.
func (m *Memory) Put(federation, label string, data []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	key := [2]string{federation, label}
	bytes := m.bytes + len(data) - len(m.saves[key])
	if bytes > memoryLimit {
		return fmt.Errorf("the saves would take over %d MiB, which is the limit", memoryLimit>>20)
	}
	if m.saves == nil {
		m.saves = map[[2]string][]byte{}
	}
	m.saves[key], m.bytes = data, bytes
	return nil
}

// Get returns a save.
func (m *Memory) Get(federation, label string) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if data := m.saves[[2]string{federation, label}]; data != nil {
		return data, nil
	}
	return nil, ErrNotFound
}
