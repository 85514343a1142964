package gateway_test

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// FuzzConversation checks that each line gets events and then one reply, all in JSON, and
// that the federate is resigned at the end.
func FuzzConversation(f *testing.F) {
	scripts, err := filepath.Glob("testdata/*.txt")
	if err != nil {
		f.Fatal(err)
	}
	for _, path := range scripts {
		script, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		requests := ""
		for line := range strings.Lines(string(script)) {
			if request, ok := strings.CutPrefix(line, "a> "); ok && !strings.Contains(request, `"join"`) {
				if requests += request; strings.Count(requests, "\n") == 4 {
					f.Add(requests, strings.Contains(path, "turns"), strings.Contains(path, "integer"))
					requests = ""
				}
			}
		}
	}
	server := rtitest.Start(f)
	f.Fuzz(func(t *testing.T, script string, turns, integer bool) {
		join, _ := json.Marshal(map[string]any{
			"op": "join", "federation": "f", "fom": "road.xml", "lookahead": 1, "publish": []string{"Car", "Honk"},
			"turns": turns, "time_type": map[bool]string{false: "float", true: "integer"}[integer],
		})
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		var out syncBuffer
		options := gateway.Options{RTI: server.URL(), Dir: "testdata", Confined: true}
		options.Dialect = func(_ context.Context, s *gateway.Session, _ io.Writer) (gateway.Answerer, error) {
			answer := gateway.LineProtocol(s, func(ctx context.Context, r gateway.Request) gateway.Reply {
				r.Wait, r.Federates = min(r.Wait, 0), min(r.Federates, 1) // nobody else will come
				return s.Do(ctx, r)
			}, &out)
			return func(ctx context.Context, line gateway.Line) error {
				before := len(out.String())
				err := answer(ctx, line)
				answers := strings.Split(strings.TrimSuffix(out.String()[before:], "\n"), "\n")
				for i, text := range answers {
					start := map[bool]string{false: `{"event":`, true: `{"ok":`}[i == len(answers)-1]
					if !json.Valid([]byte(text)) || !utf8.ValidString(text) || !strings.HasPrefix(text, start) {
						t.Errorf("%q is answered by %q", line.Text, answers)
					}
				}
				return err
			}, nil
		}
		err := gateway.Converse(ctx, strings.NewReader(string(join)+"\n"+script), io.Discard, options)
		if left := server.Status().Federations; err != nil || len(left) > 0 || !strings.HasPrefix(out.String(), `{"ok":true`) {
			t.Errorf("ended with %v, left %+v, and answered %s", err, left, &out)
		}
	})
}
