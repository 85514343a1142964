package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/tactus-rti/tactus/internal/textfile"
)

// Writer collects rows in a temporary file, since the header is known only at the end.
type Writer struct {
	spool   *os.File
	rows    *csv.Writer
	header  []string
	columns map[string]int
	unicode bool // some cell is not ASCII
}

// NewWriter returns an empty sheet. Call [Writer.Close] when done.
func NewWriter() (*Writer, error) {
	spool, err := os.CreateTemp("", "tactus-record-*.csv")
	if err != nil {
		return nil, err
	}
	return &Writer{spool: spool, rows: csv.NewWriter(spool), header: []string{"time", "class", "object"}, columns: map[string]int{}}, nil
}

// Add adds a row. The fields of a record each get a column, named by their path.
func (w *Writer) Add(time json.Number, class, object string, values map[string]any) error {
	row := []string{cmp.Or(time.String(), Untimed), class, ""}
	if class != Delete {
		row[1] = textfile.Protect(class)
	}
	if object != "" {
		row[2] = textfile.Protect(object)
	}
	row = w.addCells(row, "", values)
	w.unicode = w.unicode || slices.ContainsFunc(row, notASCII)
	return w.rows.Write(row)
}

func notASCII(text string) bool {
	return strings.ContainsFunc(text, func(c rune) bool { return c > unicode.MaxASCII })
}

func (w *Writer) addCells(row []string, prefix string, values map[string]any) []string {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		var cell string
		if record, ok := values[name].(map[string]any); ok && len(record) > 0 {
			row = w.addCells(row, prefix+name+".", record)
			continue
		} else if text, ok := values[name].(string); ok {
			cell = textfile.Protect(text)
		} else {
			data, _ := json.Marshal(values[name]) // it was read from JSON
			cell = string(data)
		}
		column, known := w.columns[prefix+name]
		if !known {
			column = len(w.header)
			w.columns[prefix+name], w.header = column, append(w.header, textfile.Protect(prefix+name))
		}
		row = pad(row, column+1)
		row[column] = cell
	}
	return row
}

func pad(row []string, length int) []string {
	return append(row, make([]string, max(0, length-len(row)))...)
}

// Save writes the header and the rows.
func (w *Writer) Save(to io.Writer) error {
	w.rows.Flush()
	if _, err := w.spool.Seek(0, io.SeekStart); err != nil || w.rows.Error() != nil {
		return cmp.Or(w.rows.Error(), err)
	}
	buffer := bufio.NewWriter(to) // keeps its first error for Flush
	if w.unicode || slices.ContainsFunc(w.header, notASCII) {
		_, _ = buffer.WriteString("\uFEFF") // or Excel reads the file in its own code page
	}
	in, out := csv.NewReader(w.spool), csv.NewWriter(buffer)
	in.FieldsPerRecord = -1
	row, err := w.header, error(nil)
	for ; err == nil; row, err = in.Read() {
		if err := out.Write(pad(row, len(w.header))); err != nil {
			return err
		}
	}
	if out.Flush(); err != io.EOF {
		return err
	}
	return buffer.Flush()
}

// Snapshot is all that a [Writer] holds. The names of the fields are the format of a save.
type Snapshot struct {
	Header  []string
	Columns map[string]int
	Unicode bool
	Rows    []byte // compressed
}

// Snapshot returns the rows so far. More can be added afterwards.
func (w *Writer) Snapshot() (Snapshot, error) {
	w.rows.Flush()
	var rows bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&rows, gzip.BestSpeed) // it is a valid level
	_, err := io.Copy(packer, io.NewSectionReader(w.spool, 0, math.MaxInt64))
	err = cmp.Or(w.rows.Error(), err, packer.Close())
	return Snapshot{w.header, w.columns, w.unicode, rows.Bytes()}, err
}

// Restore replaces the rows with those of a snapshot.
func (w *Writer) Restore(s Snapshot) error {
	rows, err := gzip.NewReader(bytes.NewReader(s.Rows))
	if err != nil {
		return err
	}
	w.rows, w.header, w.unicode = csv.NewWriter(w.spool), s.Header, s.Unicode
	clear(w.columns)
	maps.Copy(w.columns, s.Columns)
	if _, err = w.spool.Seek(0, io.SeekStart); err == nil {
		err = w.spool.Truncate(0)
	}
	if err == nil {
		_, err = io.Copy(w.spool, rows)
	}
	return err
}

// Close removes the temporary file.
func (w *Writer) Close() error { return errors.Join(w.spool.Close(), os.Remove(w.spool.Name())) }
