package mapping

import (
	"cmp"
	"math/big"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/timescale"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/units"
	"github.com/tactus-rti/tactus/internal/yamltree"
)

// version is that of the newest format that this release reads.
const version = 1

const maxDecimals = 15 // that a float64 holds

// reader gives the keys of a mapping file their meaning.
type reader struct {
	*yamltree.Reader
	m *Mapping
}

var (
	optional = yamltree.Optional
	required = yamltree.Required
)

func (r *reader) readFile(root *yamltree.Node) {
	for _, f := range root.Fields {
		// A newer file's other keys would only bury this.
		if n, err := strconv.Atoi(f.Value.Text); f.Key == "version" && err == nil && n > version {
			r.Faultf(f.Line, "the file has version %d, and this release reads up to version %d; use a newer Tactus", n, version)
			return
		}
	}
	r.Map(root, "a mapping file", []yamltree.Key{
		optional("version", "1", func(v yamltree.Value) { r.whole(v, 1, version) }),
		optional("join", "{lookahead: 1}", r.readJoin),
		optional("time", "{unit: min}", r.readTime),
		optional("classes", "{TRUCK: Vehicle}", r.readClasses),
		optional("events", "{FIRE: Strike}", r.readEvents),
		optional("records", "{format: blanks, from_tool: [...], to_tool: [...]}", r.readRecords),
	})
}

func (r *reader) whole(v yamltree.Value, least, most int) int {
	n, err := strconv.Atoi(v.Text)
	if err != nil || n < least || n > most {
		r.Wrong(v, "a whole number from "+strconv.Itoa(least)+" to "+strconv.Itoa(most))
		return least
	}
	return n
}

func (r *reader) flag(v yamltree.Value) bool {
	word := strings.ToLower(v.Text)
	if word != "true" && word != "false" {
		r.Wrong(v, "true or false")
	}
	return word == "true"
}

func (r *reader) readJoin(v yamltree.Value) {
	join := &r.m.join
	r.Map(v.Node, "join", []yamltree.Key{
		optional("lookahead", "1", func(v yamltree.Value) {
			var err error
			if join.Lookahead, err = number.Clean(v.Text); err != nil || strings.HasPrefix(v.Text, "-") {
				r.Wrong(v, "a number, zero or more, in the tool's unit of time")
			}
		}),
		optional("constrained", "true", func(v yamltree.Value) { join.Constrained = new(r.flag(v)) }),
		optional("turns", "true", func(v yamltree.Value) { join.Turns = r.flag(v) }),
		optional("federation", "traffic", func(v yamltree.Value) { join.Federation = r.Name(v) }),
		optional("name", "cars", func(v yamltree.Value) { join.Name = r.Name(v) }),
		optional("federates", "2", func(v yamltree.Value) { join.Federates = r.whole(v, 1, 1_000_000) }),
		optional("fom", "[traffic.xml]", func(v yamltree.Value) {
			paths, _ := r.Scalars(v, "a list of files")
			for _, item := range paths {
				path := item.Text
				if folder, err := filepath.Abs(filepath.Dir(r.Path)); err == nil && !filepath.IsAbs(path) {
					path = filepath.Join(folder, path)
				}
				join.FOM = append(join.FOM, path)
			}
		}),
	})
}

// unit returns nil after a fault.
func (r *reader) unit(v yamltree.Value) *units.Unit {
	if !r.Scalar(v, "a unit") {
		return nil
	}
	u, err := units.Parse(v.Text)
	if err != nil {
		r.Faultf(v.Line, "%v", err)
		return nil
	}
	return &u
}

func (r *reader) readTime(v yamltree.Value) {
	scale := timescale.Scale{Origin: new(big.Rat), Decimals: timescale.AnyDecimals}
	var tool, federation *units.Unit
	timeUnit := func(into **units.Unit) func(yamltree.Value) {
		return func(v yamltree.Value) {
			if u := r.unit(v); u != nil && u.IsTime() {
				*into = u
			} else if u != nil {
				r.Faultf(v.Line, "%s is %s, not a time; write one such as s, min, h or day", v.Text, u.Quantity())
			}
		}
	}
	r.Map(v.Node, "time", []yamltree.Key{
		optional("unit", "min", timeUnit(&tool)),
		optional("federation_unit", "s", timeUnit(&federation)),
		optional("origin", "480", func(v yamltree.Value) {
			var err error
			if scale.Origin, err = number.Parse(v.Text); err != nil {
				r.Wrong(v, "a number: the tool's time when the federation's is zero")
			}
		}),
		optional("decimals", "0", func(v yamltree.Value) { scale.Decimals = r.whole(v, 0, maxDecimals) }),
	})
	second, _ := units.Parse("s") // it is known
	federation = cmp.Or(federation, &second)
	scale.Ratio = units.Convert(big.NewRat(1, 1), *cmp.Or(tool, federation), *federation)
	r.m.rules.Time = &scale
}

// entries returns those of a map whose keys are the user's own names.
func (r *reader) entries(v yamltree.Value) []yamltree.Field {
	if len(v.Fields) == 0 {
		r.Wrong(v, "names and their values")
	}
	return v.Fields
}

// value returns a field's value as text, which the FOM gives its type later.
func (r *reader) value(key string, node *yamltree.Node) string {
	if node.Kind != yamltree.Scalar {
		r.Faultf(node.Line, "%s needs one value, but has %v; put a list's JSON in quotes", key, node)
	} else {
		r.Scalars(yamltree.Value{Node: node}, "one value") // for its warning of a guessed encoding
	}
	return node.Text
}

func (r *reader) pairs(v yamltree.Value) (pairs []translate.Pair) {
	for _, f := range r.entries(v) {
		pairs = append(pairs, translate.Pair{Line: f.Line, Key: f.Key, Value: r.value(f.Key, f.Value)})
	}
	return pairs
}

// renamed reads an entry that is empty, or the federation's name, or keys of which one is that name.
func (r *reader) renamed(entry yamltree.Field, owner string, name *string, keys ...yamltree.Key) {
	*name = entry.Key
	key := optional("name", "Vehicle", func(v yamltree.Value) { *name = r.Name(v) })
	switch entry.Value.Kind {
	case yamltree.Null:
	case yamltree.Scalar:
		key.Read(yamltree.Value{Node: entry.Value, Key: key})
	default:
		r.Map(entry.Value, owner, append([]yamltree.Key{key}, keys...))
	}
}

func (r *reader) readClasses(v yamltree.Value) {
	for _, entry := range r.entries(v) {
		class := translate.Class{Line: entry.Line, Tool: entry.Key}
		r.renamed(entry, "a class", &class.Federation,
			optional("fields", "{SPD: speed}", func(v yamltree.Value) {
				for _, entry := range r.entries(v) {
					class.Fields = append(class.Fields, r.readField(entry, true))
				}
			}),
			optional("constants", "{kind: Truck}", func(v yamltree.Value) { class.Constants = r.pairs(v) }),
		)
		r.m.rules.Classes = append(r.m.rules.Classes, class)
	}
}

// readField reads a class's field, which the FOM gives a type, or an event's argument.
func (r *reader) readField(entry yamltree.Field, typed bool) translate.Field {
	f := translate.Field{Line: entry.Line, Tool: entry.Key}
	var unit, federationUnit string
	owner, keys := "an argument", []yamltree.Key{
		optional("unit", "ft", func(v yamltree.Value) { f.Unit, unit = r.unit(v), v.String() }),
		optional("federation_unit", "m", func(v yamltree.Value) { f.FederationUnit, federationUnit = r.unit(v), v.String() }),
	}
	if typed {
		owner, keys = "a field", append(keys,
			optional("codes", "{1: Idle, 2: Moving}", func(v yamltree.Value) { f.Codes = r.pairs(v) }),
			optional("default", "0", func(v yamltree.Value) { f.Default = new(r.value("default", v.Node)) }),
			optional("local", "true", func(v yamltree.Value) { f.Local = r.flag(v) }),
		)
	}
	r.renamed(entry, owner, &f.Federation, keys...)
	switch {
	case (unit == "") != (federationUnit == ""):
		r.Faultf(f.Line, "%s needs both unit and federation_unit, as in `{unit: ft, federation_unit: m}`", f.Tool)
	case unit != "" && f.Codes != nil:
		r.Faultf(f.Line, "%s has both codes and a unit; keep one", f.Tool)
	case f.Local && (unit != "" || f.Codes != nil):
		r.Faultf(f.Line, "%s is local, so it has no use for codes or a unit", f.Tool)
	case f.Unit != nil && f.FederationUnit != nil && !f.Unit.Like(*f.FederationUnit):
		r.Faultf(f.Line, "%s: cannot convert %s, %s, to %s, %s", f.Tool, unit, f.Unit.Quantity(), federationUnit, f.FederationUnit.Quantity())
	}
	return f
}
