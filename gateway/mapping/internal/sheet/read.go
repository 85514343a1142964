// Package sheet reads and writes timestamped rows as CSV.
package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/tactus-rti/tactus/internal/textfile"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

// Words with a meaning of their own in the columns of time and class.
const (
	Untimed = "untimed"
	Delete  = "(delete)"
)

// titleRows is how many rows may come before the header.
const titleRows = 50

// Sheet is a file's rows.
type Sheet struct {
	Fields []string // the names of the other columns
	Rows   []Row
	// Guessed is the first line with a character that another code page would read otherwise, or 0.
	Guessed int

	separator rune
	marks     marks
}

// Row is one message. Its cells are trimmed, and are still protected.
type Row struct {
	Line                int
	Time, Class, Object string
	Cells               []string // one for each of the sheet's Fields
}

// header says where the columns are.
type header struct {
	time, class, object int // -1 for none
	names               []string
}

// parseHeader takes the first column of each name, so that a field may be named "time" too.
func parseHeader(cells []string) (header, bool) {
	index := func(names ...string) int {
		return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, strings.ToLower(cell)) })
	}
	h := header{index("time"), index("class", "event"), index("object"), cells}
	return h, h.time >= 0 && h.class >= 0
}

// Read reads a file however a spreadsheet has saved it. Faults are [*yamltree.Error].
func Read(path string) (*Sheet, error) {
	faults := &yamltree.Reader{Path: path}
	data, err := os.ReadFile(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read the file: %w", pathErr.Err)
	} else if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		err = errors.New("this is a workbook; save its sheet as CSV")
	}
	var text []byte
	if err == nil {
		text, err = textfile.Decode(data)
	}
	if err != nil {
		return nil, &yamltree.Error{File: path, Message: err.Error()}
	}
	for _, separator := range ",;\t|" {
		in := csv.NewReader(bytes.NewReader(text))
		in.Comma, in.FieldsPerRecord, in.TrimLeadingSpace = separator, -1, separator != '\t'
		if h, ok := findHeader(in); ok {
			s := &Sheet{separator: separator}
			s.readRows(in, h, faults)
			if i := bytes.IndexFunc(text, func(c rune) bool { return c > unicode.MaxASCII }); i >= 0 && textfile.Guessed(data) {
				s.Guessed = 1 + bytes.Count(text[:i], []byte("\n"))
			}
			return s, faults.Err()
		}
	}
	return nil, &yamltree.Error{File: path, Message: "no row names the columns time and class; begin with a header such as `time,class,object,speed`"}
}

// findHeader passes over titles, and Excel's sep= line.
func findHeader(in *csv.Reader) (header, bool) {
	for range titleRows {
		if cells, err := readCells(in); err == io.EOF {
			break
		} else if h, ok := parseHeader(cells); ok && err == nil {
			return h, true
		}
	}
	return header{}, false
}

func readCells(in *csv.Reader) ([]string, error) {
	cells, err := in.Read()
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.TrimPrefix(cell, "\uFEFF"))
	}
	return cells, err
}

func (s *Sheet) readRows(in *csv.Reader, h header, faults *yamltree.Reader) {
	var columns []int
	for i, name := range h.names {
		if name != "" && i != h.time && i != h.class && i != h.object {
			columns, s.Fields = append(columns, i), append(s.Fields, textfile.Unprotect(name))
		}
	}
	for {
		cells, err := readCells(in)
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			faults.Faultf(syntax.StartLine, "%v; put a cell that has quotes in quotes, and double its own", syntax.Err)
			continue
		} else if err != nil {
			return
		}
		if strings.Join(cells, "") == "" || slices.Equal(cells, h.names) { // joined files repeat their header
			continue
		}
		line, _ := in.FieldPos(0)
		for i, cell := range cells {
			if s.marks.note(cell); cell != "" && (i >= len(h.names) || h.names[i] == "") {
				faults.Faultf(line, "%.40q is in column %d, which has no name; name it, or put a cell that has a %q in quotes", cell, i+1, s.separator)
				break
			}
		}
		cell := func(i int) string {
			if i < 0 || i >= len(cells) {
				return ""
			}
			return cells[i]
		}
		row := Row{Line: line, Time: cell(h.time), Class: cell(h.class), Object: cell(h.object)}
		for _, i := range columns {
			row.Cells = append(row.Cells, cell(i))
		}
		s.Rows = append(s.Rows, row)
	}
}
