package viskit

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
	"github.com/tactus-rti/tactus/internal/suggest"
)

// maxFolders keeps the search short for an assembly that was saved in a home folder.
const maxFolders = 5000

// finder finds the components of one assembly.
type finder struct {
	model      *Model
	registered map[string]*model.Component
	roots      []string
	found      map[string]*model.Component // nil for one that has a fault
	levels     [][]*candidate              // the nearest first
	listed     bool
}

// candidate is a file that may be an event graph. It is read only if it must be.
type candidate struct {
	path     string
	document *Document
	err      error
	embedded bool
}

func (c *candidate) graphName() string {
	if c.document == nil && c.err == nil {
		c.document, c.err = ReadDocument(c.path)
	}
	if c.err != nil || c.document.Root().local() != "SimEntity" {
		return ""
	}
	return graphName(c.document.Root())
}

// embed adds an event graph whose text is in the assembly.
func (f *finder) embed(c checker, n *Node) {
	path := c.file + ", " + cmp.Or(n.Get("fileName"), "an embedded event graph")
	document, err := ParseDocument(path, []byte(n.content()))
	f.levels = append(f.levels, []*candidate{{path, document, err, true}})
}

// list adds the XML files in each root and below, a level for each depth.
func (f *finder) list() {
	if f.listed {
		return
	}
	f.listed = true
	for _, root := range f.roots {
		for folders, seen := []string{root}, 0; len(folders) > 0; {
			var level []*candidate
			var below []string
			for _, folder := range folders {
				entries, _ := os.ReadDir(folder) // one that cannot be read has no graphs for us
				for _, entry := range entries {
					path := filepath.Join(folder, entry.Name())
					if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") && seen < maxFolders {
						below, seen = append(below, path), seen+1
					} else if strings.EqualFold(filepath.Ext(path), ".xml") {
						if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
							level = append(level, &candidate{path: path})
						}
					}
				}
			}
			f.levels, folders = append(f.levels, level), below
		}
	}
}

// component returns nil if it has noted a fault.
func (f *finder) component(c checker, line int, name string) *model.Component {
	component, known := f.found[name]
	if !known {
		component = f.find(c, line, name)
		f.found[name] = component
	}
	return component
}

func (f *finder) find(c checker, line int, name string) *model.Component {
	f.list()
	simple := name[strings.LastIndexByte(name, '.')+1:]
	fits := func(file *candidate) bool {
		return file.graphName() == name || name == simple && strings.HasSuffix(file.graphName(), "."+name)
	}
	likely := func(file *candidate) bool {
		return file.embedded || strings.EqualFold(filepath.Base(file.path), simple+".xml")
	}
	// A file is nearly always named after its graph, so the others are read only if none is.
	for _, thorough := range []bool{false, true} {
		for _, level := range f.levels {
			files := slices.DeleteFunc(slices.Clone(level), func(file *candidate) bool { return !thorough && !likely(file) || !fits(file) })
			if len(files) > 0 {
				return f.load(c, line, files)
			}
		}
		if component := f.registered[name]; component != nil {
			return component
		}
	}
	f.reportMissing(c, line, name, likely)
	return nil
}

func (f *finder) load(c checker, line int, files []*candidate) *model.Component {
	file := files[0]
	for _, other := range files[1:] {
		if !bytes.Equal(other.document.Bytes(), file.document.Bytes()) {
			c.faultf(line, "both %s and %s are the event graph %s; move or rename one", file.path, other.path, file.graphName())
			return nil
		}
	}
	if !file.embedded {
		f.model.Files = append(f.model.Files, file.path)
	}
	var problems Problems
	component := &model.Component{Graph: checkGraph(checker{problems: &problems, file: file.path}, file.document.Root())}
	if *c.problems = append(*c.problems, problems...); problems.faults() > 0 {
		return nil
	}
	for _, p := range component.Graph.Parameters {
		component.Parameters = append(component.Parameters, p.Var)
	}
	return component
}

func (f *finder) reportMissing(c checker, line int, name string, likely func(*candidate) bool) {
	known := slices.Sorted(maps.Keys(f.registered))
	for _, file := range slices.Concat(f.levels...) {
		if file.err != nil && likely(file) {
			*c.problems = append(*c.problems, asProblem(file.path, file.err))
			return
		}
		known = append(known, file.graphName())
	}
	hint := "If it is not an event graph, " + lang.Outside(name)
	if nearest, ok := suggest.Nearest(name, known); ok {
		hint = "Did you mean " + nearest + "?"
	}
	c.faultf(line, "there is no event graph %s in or below %s; --path adds a folder. %s", name, strings.Join(f.roots, " or "), hint)
}
