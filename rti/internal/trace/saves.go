package trace

import (
	"hash/crc32"
	"io"
	"os"
	"sort"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// meter counts and sums what passes through it.
type meter struct {
	out     io.Writer
	written int64
	sum     uint32
}

func (m *meter) Write(p []byte) (int, error) {
	n, err := m.out.Write(p)
	m.written, m.sum = m.written+int64(n), crc32.Update(m.sum, crc32.IEEETable, p[:n])
	return n, err
}

// Save returns how far the trace has got, and writes out that much.
func (w *Writer) Save(model *omt.Model) *savefile.Trace {
	_ = w.out.Flush() // Close reports a fault
	s := &savefile.Trace{Written: w.meter.written, Sum: w.meter.sum, Absent: w.meter.out == nil}
	sort.Sort(w.pending) // which leaves it a heap
	for _, e := range w.pending {
		if !e.retracted {
			s.Pending = append(s.Pending, savefile.Line{Time: e.Time, Rank: e.Limit, Sender: e.Text, Federate: e.Federate, Number: e.Code, Text: w.line(nil, model, e)})
		}
	}
	return s
}

// Sync has a file keep what Save has written to it. It may run beside the other methods,
// and does nothing on a nil Writer.
func (w *Writer) Sync() {
	if w != nil && w.file != nil {
		_ = w.file.Sync() // a pipe cannot
	}
}

// Restore goes on from a save, which is nil if that was made with no trace. For a run that
// resumes, a file that begins with the saved trace is cut back to that, and any other emptied.
// It reports false for that.
func (w *Writer) Restore(s *savefile.Trace, resuming bool) (continued bool) {
	if s == nil {
		s = &savefile.Trace{Absent: true}
	}
	w.pending = nil
	clear(w.retractable)
	for _, line := range s.Pending {
		w.push(&entry{Message: wire.Message{Time: line.Time, Limit: line.Rank, Text: line.Sender, Federate: line.Federate, Code: line.Number}, text: line.Text})
	}
	if !resuming || w.file == nil {
		return true
	}
	w.fault = w.cutBack(w.file, s)
	return w.meter.written == s.Written && !s.Absent
}

func (w *Writer) cutBack(file *os.File, s *savefile.Trace) error {
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return err
	}
	found := meter{out: io.Discard}
	if _, err := io.Copy(&found, io.NewSectionReader(file, 0, s.Written)); err != nil {
		return err
	}
	if found.written == s.Written && found.sum == s.Sum {
		w.meter.written, w.meter.sum = s.Written, s.Sum
	}
	if _, err := file.Seek(w.meter.written, io.SeekStart); err != nil {
		return err
	}
	return file.Truncate(w.meter.written)
}
