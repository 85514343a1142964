package main

import (
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/cli"
)

type checkCmd struct {
	Files []string `arg:"" name:"file" help:"Event graphs and assemblies."`
	libraryFlags
}

func (*checkCmd) Help() string { return "Example:\n\n\tworkbench check Server.xml ServerAssembly.xml" }

type checked struct {
	File     string          `json:"file"`
	OK       bool            `json:"ok"`
	Kind     viskit.Kind     `json:"kind,omitempty"`
	Name     string          `json:"name,omitempty"`
	Settings []string        `json:"settings,omitempty"`
	Problems viskit.Problems `json:"problems"`
}

func (c *checkCmd) Run(env *cli.Env) error {
	var all []checked
	failed, shown := 0, map[viskit.Problem]bool{} // a graph's may come with its assembly's too
	for _, path := range c.Files {
		result := checked{File: path, Problems: viskit.Problems{}}
		if m, err := (&viskit.Library{Path: c.Path}).Open(path); err == nil {
			result = checked{path, true, m.Kind, m.Name, m.Settings(), append(result.Problems, m.Warnings...)}
		} else {
			result.Problems, _ = errors.AsType[viskit.Problems](err)
			failed++
		}
		for _, p := range result.Problems {
			if !shown[*p] {
				shown[*p] = true
				_, _ = fmt.Fprintln(env.Stderr, p)
			}
		}
		if all = append(all, result); result.OK && !env.JSON {
			if _, err := fmt.Fprintf(env.Stdout, "%s: the %s is sound\n", path, result.Kind); err != nil {
				return err
			}
		}
	}
	var err error
	if failed > 0 {
		err = fmt.Errorf("%d of %d cannot run", failed, len(c.Files))
	}
	if env.JSON {
		return errors.Join(err, env.PrintJSON(map[string]any{"ok": failed == 0, "files": all}))
	}
	return err
}
