package main

import (
	"fmt"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph/experiment"
)

// parseSettings reads --set and --sweep.
func (c *runCmd) parseSettings() error {
	c.settings, c.axes = map[string]string{}, nil
	seen := map[string]bool{}
	for i, flag := range append(c.Set[:len(c.Set):len(c.Set)], c.Sweep...) {
		name, value, ok := strings.Cut(flag, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return fmt.Errorf("%q sets nothing: write ENTITY.PARAMETER=VALUE", flag)
		} else if seen[name] {
			return fmt.Errorf("%s is given twice: keep one --set, or put all its values in one --sweep", name)
		}
		if seen[name] = true; i < len(c.Set) {
			c.settings[name] = value
		} else {
			c.axes = append(c.axes, experiment.Axis{Name: name, Values: splitValues(value)})
		}
	}
	return nil
}

// splitValues parts a list at the commas that are in no brackets or quotes.
func splitValues(list string) (values []string) {
	depth, quoted, escaped, start := 0, false, false, 0
	for i, r := range list {
		switch {
		case escaped || quoted && r == '\\':
			escaped = !escaped
		case r == '"':
			quoted = !quoted
		case quoted:
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			values, start = append(values, strings.TrimSpace(list[start:i])), i+1
		}
	}
	return append(values, strings.TrimSpace(list[start:]))
}
