package output

import "sync"

const recentBytes = 64 << 10

// Recent keeps the end of a log, for those who read it as it is written. The zero value is
// ready for use, and safe for concurrent use.
type Recent struct {
	mu      sync.Mutex
	end     []byte // up to twice what is shown, so that it is seldom moved
	written int64
}

func (r *Recent) Write(p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.written += int64(len(p))
	if r.end = append(r.end, lastBytes(p)...); len(r.end) > 2*recentBytes {
		r.end = append(r.end[:0], lastBytes(r.end)...)
	}
	return len(p), nil
}

// Read returns the end of the log, and how many bytes came before that.
func (r *Recent) Read() (text string, dropped int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	text = string(lastBytes(r.end))
	return text, r.written - int64(len(text))
}

func lastBytes(p []byte) []byte { return p[max(0, len(p)-recentBytes):] }
