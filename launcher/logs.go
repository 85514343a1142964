package launcher

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode"
)

// logFile is a federate's own log. Its two streams write to it at once, and a fault in
// it must not cut those off from their other readers.
type logFile struct {
	mu   sync.Mutex
	file *os.File
	err  error
}

func (l *logFile) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.err == nil {
		_, l.err = l.file.Write(p)
	}
	return len(p), nil
}

// openLogs gives each member a file in the folder of logs, if there is one.
func (r *run) openLogs() error {
	dir := r.options.Logs
	if dir == "" {
		return nil
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return logsError(dir, err)
	}
	taken := map[string]bool{}
	for _, m := range r.members {
		name := logName(m.Name)
		for taken[strings.ToLower(name)] { // some systems do not tell cases apart
			name += "_"
		}
		taken[strings.ToLower(name)] = true
		path := filepath.Join(dir, name+".log")
		if sameFile(path, r.options.Trace) {
			return fmt.Errorf("a log would overwrite the trace %s; name another folder", path)
		}
		if err := r.file.checkOverwrite(logProduct, path); err != nil {
			return err
		}
		mode := os.O_TRUNC
		if r.options.Saves.Resume {
			mode = os.O_APPEND
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
		if err != nil {
			return logsError(dir, err)
		}
		log := &logFile{file: file}
		r.logs, m.log = append(r.logs, log), log
	}
	return nil
}

// logName keeps a name from being a path, or too long for a file.
func logName(federate string) string {
	name := []rune(federate)
	for i, c := range name {
		if !unicode.IsLetter(c) && !unicode.IsDigit(c) && !unicode.IsMark(c) && c != '-' && (c != '.' || i == 0) {
			name[i] = '_'
		}
	}
	return string(name[:min(len(name), 50)])
}

func (r *run) closeLogs() (err error) {
	for _, l := range r.logs {
		err = errors.Join(err, l.err, l.file.Close())
	}
	return logsError(r.options.Logs, err)
}

func logsError(dir string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the logs in %s: %w; name a folder that has room and that you can write to", dir, withoutPath(err))
}
