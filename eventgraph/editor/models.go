package editor

import (
	"errors"
	"net/http"
	"path/filepath"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

// within gives a file's path as the page knows it.
func (e *Editor) within(file string) string {
	if relative, err := filepath.Rel(e.dir, file); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return file
}

func (e *Editor) palette(r *http.Request) (any, error) {
	name, err := e.name(r)
	if err != nil {
		return nil, err
	}
	components, distributions := e.library.Components(e.onDisk(name)), map[string][][]string{}
	for i, c := range components {
		if c.File != "" {
			components[i].File = e.within(c.File)
		}
	}
	for name, d := range e.library.Variates.Distributions() {
		distributions[name] = d.Forms
	}
	return map[string]any{"components": components, "distributions": distributions}, nil
}

// model checks the request's document as if it were saved.
func (e *Editor) model(r *http.Request) (request, *viskit.Model, error) {
	q, err := e.decode(r)
	if err != nil {
		return q, nil, err
	}
	m, err := e.library.Check(e.onDisk(q.name), q.Document)
	return q, m, err
}

func (e *Editor) check(r *http.Request) (any, error) {
	_, m, err := e.model(r)
	problems, faulty := errors.AsType[viskit.Problems](err)
	if err != nil && !faulty {
		return nil, err
	} else if !faulty {
		problems = append(viskit.Problems{}, m.Warnings...)
	}
	for _, p := range problems {
		p.File = e.within(p.File)
	}
	return map[string]any{"problems": problems}, nil
}

func (e *Editor) generate(r *http.Request) (any, error) {
	_, m, err := e.model(r)
	if err != nil {
		return nil, err
	}
	source, err := m.Go("")
	return map[string]string{"source": string(source)}, err
}
