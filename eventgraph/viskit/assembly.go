package viskit

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/interp"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/lang"
	"github.com/tactus-rti/tactus/eventgraph/viskit/internal/model"
)

const defaultReplications = 30

// watcherKinds gives the names in package stats of Simkit's listeners.
var watcherKinds = map[string]string{
	"SimpleStatsTally": "Tally", "SimpleStatsTimeVarying": "TimeWeighted",
	"CollectionSizeTimeVaryingStats": "CollectionSize", "SimplePropertyDumper": "Dumper",
}

// assemblyChecker makes a [model.Assembly] of a SimkitAssembly.
type assemblyChecker struct {
	argumentChecker
	assembly *model.Assembly
	finder   *finder
	entities map[string]*model.Entity
	watchers map[string]*model.Watcher
}

func checkAssembly(c checker, l *Library, m *Model, root *Node) {
	m.Name = cmp.Or(m.Name, strings.TrimSuffix(filepath.Base(c.file), filepath.Ext(c.file)))
	m.assembly = &model.Assembly{Name: m.Name, Description: description(root), Replications: defaultReplications}
	a := assemblyChecker{
		argumentChecker: argumentChecker{checker: c, variates: l.Variates, links: root.Elements("TerminalParameter")}, assembly: m.assembly,
		entities: map[string]*model.Entity{}, watchers: map[string]*model.Watcher{},
		finder: &finder{model: m, registered: l.components(), roots: append([]string{filepath.Dir(c.file)}, l.Path...), found: map[string]*model.Component{}},
	}
	c.known(root, "name package extend version author", "TerminalParameter EventGraph SimEntity PropertyChangeListener "+
		"SimEventListenerConnection PropertyChangeListenerConnection Adapter Output Verbose Schedule Experiment")
	for _, folder := range l.Path {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			c.faultf(0, "%s is on the path of event graphs, and is no folder", folder)
		}
	}
	for _, step := range []struct {
		element string
		check   func(*Node)
	}{
		{"EventGraph", func(n *Node) { a.finder.embed(c, n) }}, {"SimEntity", a.checkEntity}, {"PropertyChangeListener", a.checkWatcher},
		{"Adapter", a.checkAdapter}, {"SimEventListenerConnection", a.checkListener}, {"PropertyChangeListenerConnection", a.checkWatch},
		{"Schedule", a.checkSchedule},
	} {
		for _, n := range root.Elements(step.element) {
			step.check(n)
		}
	}
	a.orderListeners()
	if c.problems.faults() == 0 {
		m.checkBuild(c)
	}
}

// name returns "" after a fault.
func (a *assemblyChecker) name(n *Node) string {
	name := a.required(n, "name")
	_, isEntity := a.entities[name]
	if _, isWatcher := a.watchers[name]; name != "" && (isEntity || isWatcher) {
		a.faultf(n.Line, "the name %q is used twice", name)
	}
	return name
}

func (a *assemblyChecker) checkEntity(n *Node) {
	a.known(n, "name type", argumentElements)
	e, c := &model.Entity{Name: a.name(n), Line: n.Line}, a.argumentChecker
	a.entities[e.Name], a.assembly.Entities, c.entity = e, append(a.assembly.Entities, e), e.Name
	if name := a.required(n, "type"); name != "" {
		e.Component = a.finder.component(c.checker, n.Line, name)
	}
	if e.Component == nil {
		return
	}
	given := n.Elements(strings.Fields(argumentElements)...)
	if len(given) != len(e.Component.Parameters) {
		var wanted []string
		for _, p := range e.Component.Parameters {
			wanted = append(wanted, p.Type.String()+" "+p.Name)
		}
		c.faultf(n.Line, "wrong number of parameters: %s takes %d (%s), and is given %d", n.Get("type"), len(wanted), strings.Join(wanted, ", "), len(given))
		return
	}
	for i, p := range e.Component.Parameters {
		c.parameter = p.Name
		e.Arguments = append(e.Arguments, c.argument(given[i], p.Type))
	}
}

func (a *assemblyChecker) checkWatcher(n *Node) {
	a.known(n, "name type mode", argumentElements)
	class := a.required(n, "type")
	w := &model.Watcher{Name: a.name(n), Kind: watcherKinds[strings.TrimPrefix(strings.TrimPrefix(class, "simkit.stat."), "simkit.util.")]}
	a.watchers[w.Name], a.assembly.Watchers = w, append(a.assembly.Watchers, w)
	switch given := n.Elements(strings.Fields(argumentElements)...); {
	case w.Kind == "Dumper" || class == "":
	case w.Kind == "":
		a.faultf(n.Line, "the listener %q cannot be made: it needs the Java class %s. The listeners that can are %s",
			w.Name, class, strings.Join(slices.Sorted(maps.Keys(watcherKinds)), ", "))
	case len(given) > 1:
		a.faultf(n.Line, "wrong number of parameters: the statistic %q takes 1, the name of its property, and is given %d", w.Name, len(given))
	case len(given) == 1:
		w.Property = strings.TrimSpace(a.text(given[0]))
	}
}

// entityIn returns the entity that an attribute names, or nil after a fault.
func (a *assemblyChecker) entityIn(n *Node, attribute string) *model.Entity {
	name := a.required(n, attribute)
	if a.entities[name] == nil && name != "" {
		a.faultf(n.Line, "%s", noSuch("entity", name, slices.Sorted(maps.Keys(a.entities))))
	}
	return a.entities[name]
}

func (a *assemblyChecker) checkAdapter(n *Node) {
	a.assembly.Adapters = append(a.assembly.Adapters, model.Adapter{
		Source: a.entityIn(n, "from"), Target: a.entityIn(n, "to"), Line: n.Line,
		Heard: eventName(a.required(n, "eventHeard")), Sent: eventName(a.required(n, "eventSent")),
	})
}

func (a *assemblyChecker) checkListener(n *Node) {
	a.assembly.Listeners = append(a.assembly.Listeners, model.Adapter{Source: a.entityIn(n, "source"), Target: a.entityIn(n, "listener"), Line: n.Line})
}

// orderListeners goes by each listener's first connection, to whichever source, as Viskit does.
func (a *assemblyChecker) orderListeners() {
	order := map[*model.Entity]int{}
	for i, l := range a.assembly.Listeners {
		order[l.Target] = cmp.Or(order[l.Target], i+1)
	}
	slices.SortStableFunc(a.assembly.Listeners, func(x, y model.Adapter) int { return order[x.Target] - order[y.Target] })
}

func (a *assemblyChecker) checkWatch(n *Node) {
	a.known(n, "source listener property", "")
	name := a.required(n, "listener")
	w := model.Watch{Source: a.entityIn(n, "source"), Watcher: a.watchers[name], Property: n.Get("property"), Line: n.Line}
	switch {
	case w.Watcher == nil:
		if name != "" {
			a.faultf(n.Line, "%s", noSuch("property-change listener", name, slices.Sorted(maps.Keys(a.watchers))))
		}
		return
	case w.Watcher.Kind == "Dumper" || w.Watcher.Kind == "":
	case w.Watcher.Property == "" || w.Property != "" && w.Property != w.Watcher.Property:
		a.warnf(n.Line, "the statistic %q will get nothing here: it takes the property %q, as its parameter says, and is connected to %q", name, w.Watcher.Property, w.Property)
		return
	default:
		w.Property = w.Watcher.Property
	}
	a.assembly.Watches = append(a.assembly.Watches, w)
}

func (a *assemblyChecker) checkSchedule(n *Node) {
	a.known(n, "stopTime numberReplications verbose", "")
	if text := n.Get("stopTime"); text != "" {
		e, err := lang.NewScope(false).Expr(text, lang.DoubleType)
		var until any
		if err == nil {
			until, err = interp.Evaluate(e)
		}
		if a.assembly.Until, _ = until.(float64); a.sound(n.Line, text, err) && !(a.assembly.Until >= 0) {
			a.faultf(n.Line, "stopTime is %s; give a time of 0 or more", text)
		}
	}
	if text := n.Get("numberReplications"); text != "" {
		var err error
		if a.assembly.Replications, err = strconv.Atoi(text); err != nil || a.assembly.Replications < 1 {
			a.faultf(n.Line, "numberReplications is %q; give a whole number of 1 or more", text)
		}
	}
}
