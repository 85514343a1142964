// Package editor serves the browser's editors for event graphs and assemblies, and the HTTP
// routes that they use. docs/editors.md describes both.
package editor

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"sync"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/page"
)

//go:embed static
var static embed.FS

// maxRequest is room for the largest model, as JSON.
const maxRequest = 64 << 20

// Editor is a handler for the models in one folder. It asks for no credentials itself.
type Editor struct {
	dir     string
	root    *os.Root
	library *viskit.Library
	mux     *http.ServeMux

	mu     sync.Mutex // makes a save one step with its look at the disk
	listed map[string]listing
}

// Open returns the editor of a folder, whose assemblies can also name what the library has.
func Open(dir string, library *viskit.Library) (*Editor, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot edit in %s: %w; name a folder that exists", dir, cause(err))
	}
	e := &Editor{dir: dir, root: root, library: library, mux: http.NewServeMux()}
	files, _ := fs.Sub(static, "static") // the name is valid
	page.Register(e.mux, files)
	for pattern, serve := range map[string]func(*http.Request) (any, error){
		"GET /api/files": e.list, "GET /api/file": e.read, "PUT /api/file": e.save,
		"GET /api/palette": e.palette, "POST /api/check": e.check, "POST /api/go": e.generate,
	} {
		e.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			answer, err := serve(r)
			reply(w, answer, err)
		})
	}
	e.mux.HandleFunc("POST /api/run", e.run)
	return e, nil
}

// ServeHTTP serves the page and its routes.
func (e *Editor) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxRequest)
	e.mux.ServeHTTP(w, r)
}

// Close lets go of the folder.
func (e *Editor) Close() error { return e.root.Close() }

// refusal is an error with another status than 400.
type refusal struct {
	error
	status int
}

func reply(w http.ResponseWriter, answer any, err error) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	if err != nil {
		status := http.StatusBadRequest
		if r, ok := errors.AsType[refusal](err); ok {
			status = r.status
		}
		w.WriteHeader(status)
		answer = map[string]string{"error": err.Error()}
	}
	_ = json.NewEncoder(w).Encode(answer) // the page has gone
}

func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// request is the body of each route that has one.
type request struct {
	Document *viskit.Document `json:"document"`
	Version  string           `json:"version"` // of the file that a save replaces; empty for a new one

	Until        *float64 `json:"until"`
	WarmUp       float64  `json:"warm_up"`
	Replications *int     `json:"replications"`
	Seed         *int64   `json:"seed,string"`
	Verbose      bool     `json:"verbose"`

	name string // within the folder
}

func (e *Editor) decode(r *http.Request) (q request, err error) {
	if q.name, err = e.name(r); err != nil {
		return q, err
	} else if err := json.NewDecoder(r.Body).Decode(&q); err != nil {
		return q, fmt.Errorf("the request is not the JSON that this route takes: %w", err)
	} else if q.Document == nil || !whole(q.Document.Nodes) || q.Document.Root() == nil {
		return q, errors.New("the request needs a document that has an element, and no null for a node")
	}
	return q, nil
}

func whole(nodes []*viskit.Node) bool {
	for _, n := range nodes {
		if n == nil || !whole(n.Children) {
			return false
		}
	}
	return true
}
