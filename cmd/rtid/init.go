package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tactus-rti/tactus/cmd/rtid/internal/starter"
	"github.com/tactus-rti/tactus/internal/cli"
)

type initCmd struct {
	Dir string `arg:"" help:"The folder to write it in. It is created if need be."`
}

func (*initCmd) Help() string {
	return "Example:\n\n\trtid init demo && rtid run demo/federation.yaml"
}

func (c *initCmd) Run(env *cli.Env) error {
	names, err := starter.Write(c.Dir)
	if err != nil {
		return err
	}
	file := filepath.Join(c.Dir, "federation.yaml")
	if env.JSON {
		return env.PrintJSON(map[string]any{"federation_file": file, "files": names})
	}
	if strings.ContainsAny(file, " \t") {
		file = `"` + file + `"`
	}
	_, err = fmt.Fprintf(env.Stdout, "Wrote %s in %s. Now:\n\n  rtid run %s\n", strings.Join(names, ", "), c.Dir, file)
	return err
}
