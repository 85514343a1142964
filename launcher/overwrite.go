package launcher

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-rti/tactus/internal/study"
)

// product is a kind of file that a run writes where the user says.
type product struct {
	name string
	// start is how an earlier one begins. A script may well name that, to plot it say,
	// and it must still be replaced.
	start string
}

var (
	traceProduct   = product{"the trace", `{"v":`}
	resultsProduct = product{"the results", "measure,"}
	logProduct     = product{"a log", ""}
)

// checkOverwrite refuses to write a product over any file that can be seen to be the model's.
func (f *File) checkOverwrite(p product, path string) error {
	if path == "" {
		return nil
	}
	if f.protects(path, f.words()) || !p.replaces(path) && slices.ContainsFunc(findInputs(f, unbuilt(f), ""),
		func(input study.Input) bool { return sameFile(path, input.Path) }) {
		return fmt.Errorf("%s would overwrite %s, which the model uses; name another file", p.name, filepath.Clean(path))
	}
	return nil
}

// protects reports whether the file's keys or one of the words name path, or it is source
// code, which a program may import in ways that cannot be seen.
func (f *File) protects(path string, words []string) bool {
	if _, err := os.Stat(path); err == nil && (isSource(path) || slices.Contains([]string{"go.mod", "go.sum"}, filepath.Base(path))) {
		return true
	}
	named := slices.Concat(f.sources, f.outputs)
	for _, word := range words {
		named = append(named, f.resolve(word))
	}
	for _, federate := range f.Federates {
		if len(federate.Command) > 0 {
			program, _ := f.findProgram(federate.Command[0]) // that of an external one need not be there
			named = append(named, program)
		}
	}
	return slices.ContainsFunc(named, func(other string) bool { return sameFile(path, other) })
}

// replaces reports whether path holds nothing but an earlier product, if anything.
func (p product) replaces(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len(p.start))))
	return string(head) == p.start
}

// sameFile reports whether two paths lead to one file, which need not exist yet.
func sameFile(a, b string) bool {
	aInfo, aErr := os.Stat(a)
	bInfo, bErr := os.Stat(b)
	if aErr == nil && bErr == nil {
		return os.SameFile(aInfo, bInfo)
	}
	a, aErr = filepath.Abs(a)
	b, bErr = filepath.Abs(b)
	return aErr == nil && bErr == nil && a == b
}
