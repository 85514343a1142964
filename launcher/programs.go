package launcher

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// These find a federate's program and scripts before the run starts.

var (
	interpreters = strings.Fields("python pypy py sh bash dash zsh rscript julia node ruby perl lua tclsh octave java pwsh")
	// After one of these flags comes code, a module or a search path, and no file.
	inlineFlags = strings.Fields("-c -m -e -E -p -r -S -cp -classpath -Command --eval")
)

func (r *reader) checkProgram(program string, line int) {
	_, err := r.file.findProgram(program)
	if err == nil {
		return
	}
	_, statErr := os.Stat(r.file.resolve(program))
	switch words := strings.Fields(program); {
	case len(words) > 1 && statErr != nil:
		r.Faultf(line, "there is no program %q; no shell splits a command, so list its words: [%s]", program, strings.Join(words, ", "))
	case isBare(program) && statErr == nil:
		r.Faultf(line, "the program %q is not on the PATH; for the one in this file's folder, write ./%[1]s", program)
	case isBare(program):
		r.Faultf(line, "the program %q is not on the PATH; install it, or give its path", program)
	case statErr != nil:
		r.Faultf(line, "cannot find the program %s: %v; paths start from this file's folder", r.file.resolve(program), withoutPath(statErr))
	default:
		r.Faultf(line, "%s is not an executable file; make it one, or put its interpreter before it", r.file.resolve(program))
	}
}

func (r *reader) checkScripts(command []string, line int) {
	for _, script := range scripts(command) {
		_, err := os.Stat(r.file.resolve(script))
		if _, pathErr := exec.LookPath(script); err != nil && (pathErr != nil || !isBare(script)) { // a shell looks on the PATH too
			r.Faultf(line, "cannot find %s for %s to run: %v; paths start from this file's folder", r.file.resolve(script), command[0], withoutPath(err))
		}
	}
}

// scripts returns the arguments that are sure to be files that the command runs. Any other
// may be one that it writes.
func scripts(command []string) []string {
	if _, sources, _, ok := splitGoRun(command); ok {
		return slices.DeleteFunc(slices.Clone(sources), func(s string) bool {
			return strings.Contains(s, "...") || !strings.HasPrefix(s, ".") && !strings.HasSuffix(s, ".go") // a pattern, or an import path
		})
	}
	program := strings.TrimSuffix(strings.ToLower(filepath.Base(command[0])), ".exe")
	if !slices.Contains(interpreters, strings.TrimRight(program, "0123456789.")) {
		return nil
	}
	for _, word := range command[1:] {
		switch isFlag := strings.HasPrefix(word, "-"); {
		case isFlag && !slices.Contains(inlineFlags, word):
		case !isFlag && isSource(word) && !strings.ContainsAny(word, " \t\n"):
			return []string{word}
		default:
			return nil
		}
	}
	return nil
}

// findProgram returns the absolute path of a program: on the PATH if its name
// has no folder, as in a shell, and otherwise from the file's folder.
func (f *File) findProgram(program string) (string, error) {
	if !isBare(program) {
		var err error
		if program, err = filepath.Abs(f.resolve(program)); err != nil {
			return "", err
		}
	}
	return exec.LookPath(program)
}

func isBare(program string) bool { return !strings.Contains(filepath.ToSlash(program), "/") }
