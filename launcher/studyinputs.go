package launcher

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/study"
)

const (
	maxInputs = 2000    // since a study looks at each after every replication
	maxScript = 1 << 20 // bytes, beyond which a file is not searched for names
)

var (
	sourceExtensions = strings.Fields(".py .sh .bash .r .jl .m .js .mjs .ts .rb .pl .lua .tcl .go .java .jar .class .c .h .cc .cpp .f .f90 .bat .cmd .ps1")

	pathLike     = regexp.MustCompile(`[\w[:^ascii:]./-]*[./][\w[:^ascii:]./-]*[\w[:^ascii:]]`)
	quotedText   = regexp.MustCompile(`"[^"\n]{1,200}"|'[^'\n]{1,200}'`)
	pythonImport = regexp.MustCompile(`(?m)^[ \t]*(?:from[ \t]+(\S+)[ \t]+)?import[ \t]+(\([^)]*\)|[^#;\n]*)`)
	pythonName   = regexp.MustCompile(`[\w[:^ascii:].]+`)
)

// inputFinder finds what can be seen of a model: the files that the federation file
// names, and those that its scripts name in turn. It does not take the whole folder,
// since notes and plots that are made beside a study must not keep it from resuming.
type inputFinder struct {
	dir     string // the file's, absolute
	seen    map[string]bool
	inputs  []study.Input
	ignored []string
}

func findInputs(file *File, built *builds, csv string) []study.Input {
	f := &inputFinder{seen: map[string]bool{}, ignored: append([]string{file.Path, csv}, file.outputs...)}
	f.dir, _ = filepath.Abs(file.dir()) // Load has read a file there
	for name, path := range built.programs {
		f.seen[path], f.inputs = true, append(f.inputs, study.Input{Name: name, Path: path, Fixed: true})
	}
	for _, path := range file.sources {
		path, _ = filepath.Abs(path)
		f.add(path, true)
	}
	for _, federate := range built.file.Federates {
		if len(federate.Command) == 0 {
			continue
		}
		if program, err := file.findProgram(federate.Command[0]); err == nil && f.add(program, true) {
			f.search(program)
		}
		if i := slices.Index(federate.Command, "-m"); i > 0 && i+1 < len(federate.Command) {
			f.addModule(f.dir, federate.Command[i+1])
		}
	}
	for _, word := range built.file.words() {
		for _, name := range append(pathLike.FindAllString(word, -1), word) { // a word may be a shell's line
			f.addNamed(f.dir, name)
			f.addFolder(joinPath(f.dir, name))
		}
	}
	for _, source := range built.sources {
		paths, _ := filepath.Glob(filepath.Join(joinPath(f.dir, source), "*.go"))
		for _, path := range append(paths, joinPath(f.dir, source)) {
			if !strings.HasSuffix(path, "_test.go") {
				f.search(path)
			}
		}
	}
	return f.inputs
}

// words returns the federates' arguments, and the text in their properties.
func (f *File) words() (words []string) {
	var values []json.RawMessage
	for _, federate := range f.Federates {
		words = append(words, federate.Command[min(1, len(federate.Command)):]...)
		values = append(values, encodeProperties(federate.Properties))
	}
	for _, axis := range f.Sweep {
		values = append(values, axis.Values...)
	}
	for _, value := range values {
		decoder := json.NewDecoder(bytes.NewReader(value))
		for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
			if text, ok := token.(string); ok && text != "" {
				words = append(words, text)
			}
		}
	}
	return words
}

// add reports whether path is a file that was not yet known.
func (f *inputFinder) add(path string, fixed bool) bool {
	if f.seen[path] || len(f.inputs) >= maxInputs || strings.HasPrefix(path, "/proc/") || strings.HasPrefix(path, "/sys/") || strings.HasPrefix(path, "/dev/") {
		return false
	}
	f.seen[path] = true
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || slices.ContainsFunc(f.ignored, func(other string) bool { return sameFile(path, other) }) {
		return false
	}
	name := path
	if inside, err := filepath.Rel(f.dir, path); err == nil && filepath.IsLocal(inside) {
		name = filepath.ToSlash(inside)
	}
	f.inputs = append(f.inputs, study.Input{Name: name, Path: path, Fixed: fixed && readable(path)})
	return true
}

// addNamed adds what may be source, data or output, or no file at all.
func (f *inputFinder) addNamed(dir, name string) {
	if path := joinPath(dir, name); f.add(path, isSource(path)) && isSource(path) {
		f.search(path)
	}
}

// addFolder adds the files directly in a folder, but of the model's own only the source.
func (f *inputFinder) addFolder(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if dir != f.dir || isSource(entry.Name()) {
			f.addNamed(dir, entry.Name())
		}
	}
}

// search adds the files that a script names.
func (f *inputFinder) search(script string) {
	if info, err := os.Stat(script); err != nil || info.Size() > maxScript {
		return
	}
	data, err := os.ReadFile(script)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return
	}
	text, dirs := string(data), []string{filepath.Dir(script), f.dir}
	names := pathLike.FindAllString(text, -1)
	for _, quoted := range quotedText.FindAllString(text, -1) {
		names = append(names, quoted[1:len(quoted)-1])
	}
	for _, dir := range dirs {
		for _, name := range names {
			f.addNamed(dir, name)
			f.addNamed(dir, strings.TrimPrefix(name, "/")) // as in "$(dirname "$0")/model.py"
		}
	}
	for _, dir := range filepath.SplitList(os.Getenv("PYTHONPATH")) {
		dirs = append(dirs, joinPath(f.dir, dir))
	}
	for _, match := range pythonImport.FindAllStringSubmatch(text, -1) {
		for _, module := range pythonName.FindAllString(match[1]+" "+match[2], -1) {
			for _, dir := range dirs {
				f.addModule(dir, module)
			}
		}
	}
}

// addModule adds a Python module, or the whole of the package that it is in.
func (f *inputFinder) addModule(dir, module string) {
	top, _, _ := strings.Cut(strings.TrimLeft(module, "."), ".")
	root := filepath.Join(dir, top)
	if top == "" || f.seen[root+"/"] {
		return
	}
	f.seen[root+"/"] = true
	f.addNamed(dir, top+".py")
	_ = filepath.WalkDir(root, func(path string, _ fs.DirEntry, _ error) error {
		if filepath.Ext(path) == ".py" {
			f.addNamed(dir, path)
		}
		return nil
	})
}

func isSource(path string) bool {
	return slices.Contains(sourceExtensions, strings.ToLower(filepath.Ext(path)))
}

// readable is false for a program that may only be run.
func readable(path string) bool {
	file, err := os.Open(path)
	return err == nil && file.Close() == nil
}

func joinPath(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
