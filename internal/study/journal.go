package study

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/tactus-rti/tactus/internal/filelock"
)

// A journal is lines of JSON: a [header], then an [entry] on each. It is only ever added
// to. Users keep journals, so a change that an old reader would mistake needs a new version.
const (
	journalName    = "journal.jsonl"
	journalVersion = 1
)

// entry has one of its fields set.
type entry struct {
	Run      *run   `json:"run,omitempty"`
	Written  string `json:"written,omitempty"`  // an input that changed during the study
	Finished int    `json:"finished,omitempty"` // the results of so many replications have been given
}

// run is a replication that has finished.
type run struct {
	Point       int                `json:"point"`
	Replication int                `json:"replication"`
	Measures    map[string]float64 `json:"measures"`
}

// journal is open and locked, so it has one writer.
type journal struct {
	dir  string
	file *os.File

	mu  sync.Mutex
	err error // of a write, after which a line may be torn and no other may follow it
}

// createJournal starts a journal in a folder that has just been made.
func createJournal(dir string, h header) (*journal, error) {
	j, err := lockJournal(dir, os.O_CREATE|os.O_EXCL)
	if err != nil {
		return nil, err
	}
	if err := j.append(h); err != nil {
		j.close()
		return nil, err
	}
	syncFolder(dir)
	syncFolder(filepath.Dir(dir))
	return j, nil
}

func lockJournal(dir string, flags int) (*journal, error) {
	file, err := os.OpenFile(filepath.Join(dir, journalName), os.O_RDWR|flags, 0o666)
	if err != nil {
		return nil, folderError(dir, err)
	}
	if !filelock.Try(file) {
		_ = file.Close()
		return nil, errors.New("this study is already running, in " + dir + "; wait for it to end, or interrupt it")
	}
	return &journal{dir: dir, file: file}, nil
}

// readHeader reports false for a folder with no journal that this version can read.
func readHeader(dir string) (h header, ok bool) {
	file, err := os.Open(filepath.Join(dir, journalName))
	if err != nil {
		return h, false
	}
	defer func() { _ = file.Close() }()
	line, err := bufio.NewReader(file).ReadBytes('\n')
	ok = err == nil && json.Unmarshal(line, &h) == nil && h.Version == journalVersion
	return h, ok
}

// replay gives each entry to f, and makes ready to append. A torn last line is cut off
// and a damaged one is passed over, so their replications are made again.
func (j *journal) replay(f func(entry)) error {
	lines, whole := bufio.NewReader(j.file), int64(0)
	for {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			_, err = j.file.Seek(whole, io.SeekStart)
			return folderError(j.dir, cmp.Or(err, j.file.Truncate(whole)))
		} else if err != nil {
			return folderError(j.dir, err)
		}
		var e entry
		if whole > 0 && json.Unmarshal(line, &e) == nil {
			f(e)
		}
		whole += int64(len(line))
	}
}

// append returns once the line is on the disk. It is safe for concurrent use.
func (j *journal) append(v any) error {
	if j == nil {
		return nil
	}
	line, err := json.Marshal(v)
	if err != nil {
		return err
	}
	j.mu.Lock()
	if j.err == nil {
		_, j.err = j.file.Write(append(line, '\n'))
	}
	err = j.err
	j.mu.Unlock()
	return folderError(j.dir, cmp.Or(err, j.file.Sync()))
}

func (j *journal) close() { _ = j.file.Close() } // every line has been synced

// syncFolder makes a new name last, on the systems that can.
func syncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
