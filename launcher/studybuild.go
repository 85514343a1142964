package launcher

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/cli"
	"github.com/tactus-rti/tactus/internal/proc"
	"github.com/tactus-rti/tactus/internal/study"
	"github.com/tactus-rti/tactus/launcher/internal/output"
)

// builds are a file's "go run" programs, built once for a whole study. That saves the go
// tool's work in each replication, and gives one file that stands for all their source.
type builds struct {
	file     *File             // which runs them
	dir      string            // temporary
	programs map[string]string // their paths, by the command that they replace
	sources  []string          // their packages and files, as the commands name them
}

func buildPrograms(ctx context.Context, file *File, log io.Writer) (*builds, error) {
	changed := *file
	changed.Federates = slices.Clone(file.Federates)
	b := &builds{file: &changed, programs: map[string]string{}}
	for i, federate := range file.Federates {
		flags, sources, args, ok := splitGoRun(federate.Command)
		if !ok {
			continue
		}
		name := cli.Command(federate.Command[:len(federate.Command)-len(args)]...)
		if b.programs[name] == "" {
			_, _ = fmt.Fprintf(log, "building %s\n", strings.Join(sources, " "))
			program, err := b.build(ctx, federate.Command[0], flags, sources)
			if ctx.Err() != nil {
				err = study.ErrInterrupted
			} else if err != nil {
				err = fmt.Errorf("federate %q cannot be built: %w", federate.Name, err)
			}
			if err != nil {
				b.remove()
				return nil, err
			}
			b.programs[name], b.sources = program, append(b.sources, sources...)
		}
		changed.Federates[i].Command = append([]string{b.programs[name]}, args...)
	}
	return b, nil
}

// unbuilt returns a file's programs as they are, for finding its inputs.
func unbuilt(file *File) *builds {
	b := &builds{file: file}
	for _, federate := range file.Federates {
		_, sources, _, _ := splitGoRun(federate.Command)
		b.sources = append(b.sources, sources...)
	}
	return b
}

// splitGoRun reports false for any other command, and for a form that only go run has.
func splitGoRun(command []string) (flags, sources, args []string, ok bool) {
	if len(command) < 3 || strings.TrimSuffix(filepath.Base(command[0]), ".exe") != "go" || command[1] != "run" {
		return nil, nil, nil, false
	}
	args = command[2:]
	for len(args) > 1 && strings.HasPrefix(args[0], "-") {
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[0], "-"), "=")
		n := 1
		switch name {
		case "race", "trimpath":
		case "tags", "ldflags", "gcflags", "mod", "modfile", "pgo":
			if !hasValue {
				n = 2
			}
		default:
			return nil, nil, nil, false
		}
		flags, args = append(flags, args[:n]...), args[n:]
	}
	if len(args) == 0 || strings.HasPrefix(args[0], "-") || strings.Contains(args[0], "@") {
		return nil, nil, nil, false
	}
	n := 1
	for n < len(args) && strings.HasSuffix(args[0], ".go") && strings.HasSuffix(args[n], ".go") {
		n++
	}
	return flags, args[:n], args[n:], true
}

func (b *builds) build(ctx context.Context, tool string, flags, sources []string) (program string, err error) {
	if tool, err = b.file.findProgram(tool); err != nil {
		return "", err
	}
	if b.dir == "" {
		if b.dir, err = os.MkdirTemp("", "tactus-study-"); err != nil {
			return "", err
		}
	}
	program = filepath.Join(b.dir, fmt.Sprintf("federate%d.exe", len(b.programs))) // a name that every system runs
	// With no stamp of the commit, the same source gives the same bytes.
	cmd := exec.Command(tool, slices.Concat([]string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", program}, flags, sources)...)
	cmd.Dir = b.file.dir()
	var said output.Tail
	process, err := proc.Start(cmd, io.Discard, &said, proc.Patience)
	if err != nil {
		return "", err
	}
	defer context.AfterFunc(ctx, process.Stop)()
	if err := process.Wait(); err != nil {
		return "", fmt.Errorf("%w\n    %s", err, strings.Join(said.Lines(lastStderrLines), "\n    "))
	}
	return program, nil
}

func (b *builds) remove() {
	if b.dir != "" {
		_ = os.RemoveAll(b.dir)
	}
}
