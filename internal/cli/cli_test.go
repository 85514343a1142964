package cli_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/cli"
)

type greetCmd struct {
	Name  string `arg:""`
	Times int
	From  string
}

func (*greetCmd) Help() string { return "Example:\n\n\tdemo greet world" }

func (c *greetCmd) Run(ctx context.Context, env *cli.Env) error {
	switch {
	case c.Name == "nobody":
		return errors.New("nobody is there")
	case c.Name == "bug":
		panic("boom")
	case env.JSON:
		return env.PrintJSON(map[string]string{"name": c.Name})
	}
	return ctx.Err()
}

func TestRun(t *testing.T) {
	tests := []struct {
		args           string
		status         int
		stdout, stderr string // a part of each; empty means that nothing is written
	}{
		{"greet a", 0, "", ""},
		{"greet a --times -1", 0, "", ""},
		{"--json greet <a>", 0, `"name": "<a>"`, ""},
		{"greet a --json", 0, `"name": "a"`, ""},
		{"--version", 0, "demo ", ""},
		{"--help", 0, "demo greet world", ""},
		{"greet --help", 0, "demo greet world", ""},
		{"greet nobody", 1, "", "demo: nobody is there\n"},
		{"greet bug", 1, "", "please report it: boom\n"},
		{"", 2, "", `Run "demo --help"`},
		{"gret", 2, "", `did you mean "greet"?`},
		{"greet", 2, "", `Run "demo greet --help"`},
		{"greet a --times many", 2, "", "--times"},
		{"greet a --from --json", 2, "", "--from needs a value, but --json follows it\nRun \"demo greet --help\""},
		{"greet a --json --from=--b", 0, `"name": "a"`, ""},
		{"greet --bogus", 2, "", "unknown flag --bogus"},
	}
	for _, test := range tests {
		t.Run(test.args, func(t *testing.T) {
			var commands struct {
				Greet greetCmd `cmd:""`
			}
			var stdout, stderr strings.Builder
			program := cli.Program{Name: "demo", Commands: &commands}
			if status := program.Run(t.Context(), strings.Fields(test.args), &stdout, &stderr); status != test.status {
				t.Errorf("exit status %d, want %d", status, test.status)
			}
			wantPart(t, "stdout", stdout.String(), test.stdout)
			wantPart(t, "stderr", stderr.String(), test.stderr)
		})
	}
}

func wantPart(t *testing.T, stream, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("%s is %q, want %q in it", stream, got, want)
	}
}
