package gateway

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/tactus-rti/tactus/internal/proc"
)

// Files serves a simulator that writes the file in and reads the file out. Each is
// a FIFO, or a file that grows; out is emptied first. The conversation ends with a
// resign, or when a FIFO's writer closes it.
//
// If cmd is not nil, it is the simulator, and is run as by [Exec]. Then in is emptied
// first too, and the program's end is the end of its input.
func Files(ctx context.Context, in, out string, cmd *exec.Cmd, options Options) error {
	if err := checkPair(in, out); err != nil {
		return err
	}
	if cmd != nil {
		if err := empty(in); err != nil {
			return err
		}
	}
	if err := empty(out); err != nil {
		return err
	}
	over, end := context.WithCancel(ctx) // the simulator is known to have ended
	defer end()
	var child *proc.Process
	converse := func(ctx context.Context) error {
		requests, replies := &follower{ctx: over, path: in}, openReplies(over, out)
		defer requests.close()
		c := conversation{options: options, lines: newLineReader(requests), out: replies, endsAtResign: true}
		closeReplies := sync.OnceValue(replies.close)
		if child != nil {
			c.outcome = func() error { return cmp.Or(closeReplies(), child.Wait()) }
		}
		err := c.run(ctx)
		return cmp.Or(err, closeReplies())
	}
	if cmd == nil {
		return converse(ctx)
	}
	child, err := proc.Start(cmd, cmd.Stdout, cmd.Stderr, proc.Patience)
	if err != nil {
		return err
	}
	go func() {
		_ = child.Wait() // attend reports it
		end()
	}()
	return attend(ctx, child, converse)
}

func checkPair(in, out string) error {
	inInfo, inErr := os.Stat(in)
	outInfo, outErr := os.Stat(out)
	inPath, _ := filepath.Abs(in)
	outPath, _ := filepath.Abs(out)
	switch _, folderErr := os.Stat(filepath.Dir(in)); {
	case inPath == outPath || inErr == nil && outErr == nil && os.SameFile(inInfo, outInfo):
		return fmt.Errorf("%s is both the input and the output; give two files", in)
	case inErr == nil && inInfo.IsDir():
		return fmt.Errorf("%s is a folder; name the file that the simulator writes", in)
	default:
		return folderErr
	}
}

// empty makes an empty file, but leaves a FIFO or a device alone.
func empty(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil
	}
	return os.WriteFile(path, nil, 0o666)
}

// pause waits before the next look at a file: briefly at first, as the simulator
// is usually about to answer. It reports whether ctx lasts.
func pause(ctx context.Context, waited time.Duration) bool {
	select {
	case <-time.After(min(max(waited/8, 200*time.Microsecond), 20*time.Millisecond)):
		return true
	case <-ctx.Done():
		return false
	}
}

// follower reads a file as it grows, or a FIFO. Neither need exist yet.
type follower struct {
	ctx  context.Context // when it ends, so does the file
	path string

	offset   int64
	lastLine []byte // if it has no end yet

	mu     sync.Mutex // as close ends a Read
	file   *os.File
	closed bool
}

func (f *follower) Read(p []byte) (int, error) {
	for start := time.Now(); ; {
		over := f.ctx.Err() != nil // before the read, so that the last lines are not missed
		n, fifo, err := f.readOnce(p)
		switch {
		case n > 0 || err != nil:
			return n, err
		case over || fifo && f.offset > 0:
			return 0, io.EOF
		case bytes.HasSuffix(bytes.TrimSpace(f.lastLine), []byte("}")) && json.Valid(f.lastLine):
			f.lastLine = nil // a whole request needs no newline
			return copy(p, "\n"), nil
		}
		pause(f.ctx, time.Since(start))
	}
}

func (f *follower) readOnce(p []byte) (n int, fifo bool, err error) {
	info, err := os.Stat(f.path)
	if errors.Is(err, fs.ErrNotExist) && f.file == nil {
		return 0, false, nil
	}
	file, opened, err := f.open(info)
	if err != nil {
		return 0, false, err
	}
	if n, err = file.Read(p); n > 0 {
		f.offset += int64(n)
		if end := bytes.LastIndexByte(p[:n], '\n'); end >= 0 || len(f.lastLine) > MaxLine {
			f.lastLine = append(f.lastLine[:0], p[end+1:n]...)
		} else {
			f.lastLine = append(f.lastLine, p[:n]...)
		}
		return n, false, nil
	}
	if err != io.EOF {
		return 0, false, err
	}
	if opened.Mode().IsRegular() && info != nil && (!os.SameFile(info, opened) || opened.Size() < f.offset) {
		return 0, false, fmt.Errorf("%s was replaced or cut short in mid-run; the simulator must append to it", f.path)
	}
	return 0, !opened.Mode().IsRegular(), nil
}

// open opens the file if need be, and again if it was replaced before anything was read.
func (f *follower) open(now fs.FileInfo) (*os.File, fs.FileInfo, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return nil, nil, io.EOF
	}
	if f.file != nil {
		if opened, err := f.file.Stat(); err != nil || f.offset > 0 || now == nil || os.SameFile(now, opened) {
			return f.file, opened, err
		}
		closeAll(f.file)
	}
	var err error
	if f.file, err = os.OpenFile(f.path, os.O_RDONLY|syscall.O_NONBLOCK, 0); err != nil {
		return nil, nil, err
	}
	opened, err := f.file.Stat()
	return f.file, opened, err
}

func (f *follower) close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed = true; f.file != nil {
		closeAll(f.file)
	}
}

// replies writes a file or a FIFO. A FIFO cannot be opened before its reader has
// it, and the simulator may open its two in either order, so that goes on beside.
type replies struct {
	opened chan struct{}
	stop   context.CancelFunc
	file   *os.File
	err    error
}

func openReplies(ctx context.Context, path string) *replies {
	r := &replies{opened: make(chan struct{})}
	ctx, r.stop = context.WithCancel(ctx)
	go func() {
		defer close(r.opened)
		for start := time.Now(); ; {
			if r.file, r.err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND|syscall.O_NONBLOCK, 0); !errors.Is(r.err, syscall.ENXIO) {
				return
			}
			if !pause(ctx, time.Since(start)) {
				r.err = io.ErrClosedPipe
				return
			}
		}
	}()
	return r
}

func (r *replies) Write(p []byte) (int, error) {
	if <-r.opened; r.err != nil {
		return 0, r.err
	}
	return r.file.Write(p)
}

// SyscallConn lets a FIFO's hang-up be seen.
func (r *replies) SyscallConn() (syscall.RawConn, error) {
	if <-r.opened; r.err != nil {
		return nil, r.err
	}
	return r.file.SyscallConn()
}

func (r *replies) close() error {
	r.stop()
	if <-r.opened; r.err != nil {
		return nil // Write has reported it, if it mattered
	}
	return r.file.Close()
}
