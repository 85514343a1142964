package editor

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/atomicfile"
)

// maxEntries keeps the list quick in a folder that holds much else.
const maxEntries = 20_000

var kinds = map[string]viskit.Kind{"SimEntity": viskit.EventGraph, "SimkitAssembly": viskit.Assembly}

// file is an entry of the list. One that has no Kind cannot be read, and its Error says why.
type file struct {
	Path    string      `json:"path"`
	Kind    viskit.Kind `json:"kind,omitempty"`
	Version string      `json:"version"`
	Error   string      `json:"error,omitempty"`
}

// listing spares a file from being read again while it is unchanged.
type listing struct {
	file
	size    int64
	changed time.Time
}

// name returns the path of a request, which has slashes, and leads to no place outside the folder.
func (e *Editor) name(r *http.Request) (string, error) {
	name := r.URL.Query().Get("path")
	if _, err := filepath.Localize(name); err != nil || !strings.EqualFold(path.Ext(name), ".xml") {
		return "", fmt.Errorf("%q cannot be a model's path; give one inside the folder that ends in .xml, such as Server.xml", name)
	}
	if _, err := e.root.Stat(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", refusal{fmt.Errorf("cannot use %s: %w", name, cause(err)), http.StatusForbidden}
	}
	return name, nil
}

func (e *Editor) onDisk(name string) string { return filepath.Join(e.dir, filepath.FromSlash(name)) }

// load gives a version even with an error, if the file could be read.
func (e *Editor) load(name string) (document *viskit.Document, version string, err error) {
	info, err := e.root.Stat(name)
	if err == nil && (!info.Mode().IsRegular() || info.Size() > maxRequest) {
		err = errors.New("it is no file, or a very large one")
	}
	var data []byte
	if err == nil {
		data, err = e.root.ReadFile(name)
	}
	if err != nil {
		return nil, "", refusal{fmt.Errorf("cannot read %s: %w", name, cause(err)), http.StatusNotFound}
	}
	document, err = viskit.ParseDocument(name, data)
	return document, versionOf(data), err
}

func versionOf(data []byte) string { return fmt.Sprintf("%.16x", sha256.Sum256(data)) }

func (e *Editor) list(*http.Request) (any, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	files, listed, seen := []file{}, map[string]listing{}, 0
	err := fs.WalkDir(e.root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		switch seen++; {
		case err != nil && name == ".":
			return err
		case seen > maxEntries:
			return fs.SkipAll
		case err != nil, entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !entry.IsDir() && strings.EqualFold(path.Ext(name), ".xml"):
			if listed[name] = e.describe(name); listed[name].Kind != "" || listed[name].Error != "" {
				files = append(files, listed[name].file)
			}
		}
		return nil
	})
	e.listed = listed
	return map[string]any{"files": files}, err
}

func (e *Editor) describe(name string) listing {
	info, err := e.root.Stat(name)
	if err != nil {
		return listing{}
	}
	// A clock's tick can be seconds long, and a second change within it would not show.
	if l := e.listed[name]; l.size == info.Size() && l.changed.Equal(info.ModTime()) && time.Since(l.changed) > 5*time.Second {
		return l
	}
	document, version, err := e.load(name)
	l := listing{file{Path: name, Version: version}, info.Size(), info.ModTime()}
	if err != nil {
		l.Error = err.Error()
	} else {
		l.Kind = kinds[document.Root().Name]
	}
	return l
}

func (e *Editor) read(r *http.Request) (any, error) {
	name, err := e.name(r)
	if err != nil {
		return nil, err
	}
	document, version, err := e.load(name)
	if err == nil && kinds[document.Root().Name] == "" {
		err = fmt.Errorf("%s is neither an event graph nor an assembly", name)
	}
	return map[string]any{"document": document, "version": version}, err
}

func (e *Editor) save(r *http.Request) (any, error) {
	q, err := e.decode(r)
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	old, version, _ := e.load(q.name) // one that is missing has no version
	if _, err := e.root.Lstat(q.name); version != q.Version || version == "" && err == nil {
		return nil, refusal{fmt.Errorf("%s on the disk is not the file that this was made from", q.name), http.StatusConflict}
	} else if old != nil {
		keepSpelling(q.Document.Nodes, spellings(old.Nodes, map[string][]*viskit.Node{}))
	}
	data := q.Document.Bytes()
	if written, err := viskit.ParseDocument(q.name, data); err != nil {
		return nil, fmt.Errorf("it is not saved, as it could not be read again: %w", err)
	} else if kinds[written.Root().Name] == "" {
		return nil, errors.New("it is not saved, as it is neither an event graph nor an assembly")
	} else if err := e.write(q.name, data); err != nil {
		return nil, refusal{fmt.Errorf("cannot save %s: %w", q.name, cause(err)), http.StatusInternalServerError}
	}
	return map[string]string{"version": versionOf(data)}, nil
}

// write keeps a file's permissions, and a link to it. The root has refused any that leads outside.
func (e *Editor) write(name string, data []byte) error {
	target, permissions := e.onDisk(name), fs.FileMode(0o666)
	if info, err := e.root.Stat(name); err == nil {
		if permissions = info.Mode().Perm(); permissions&0o200 == 0 {
			return errors.New("the file is read-only")
		} else if target, err = filepath.EvalSymlinks(target); err != nil {
			return err
		}
	} else if err := e.root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(target, data, permissions)
}

// spellings indexes a file's nodes by what they say, in order.
func spellings(nodes []*viskit.Node, all map[string][]*viskit.Node) map[string][]*viskit.Node {
	for _, n := range nodes {
		all[meaning(n)] = append(all[meaning(n)], n)
		spellings(n.Children, all)
	}
	return all
}

func meaning(n *viskit.Node) string {
	return fmt.Sprintf("%q %q %q %q", n.Name, n.Attributes, n.Text, n.Markup)
}

// keepSpelling writes what has not changed as the file had it, so that a diff shows only the edit.
func keepSpelling(nodes []*viskit.Node, originals map[string][]*viskit.Node) {
	for _, n := range nodes {
		if like := originals[meaning(n)]; len(like) > 0 {
			children := n.Children
			*n, originals[meaning(n)] = *like[0], like[1:]
			n.Children = children
		}
		keepSpelling(n.Children, originals)
	}
}
