package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/cli"
)

type secureCmd struct {
	Dir        string   `arg:"" help:"The folder to make, or to add to."`
	Host       []string `placeholder:"NAME" help:"A name or IP address by which clients reach the servers. Loopback is always included."`
	User       string   `placeholder:"NAME" help:"Add this user. A new folder with none gets the operator admin."`
	Federation []string `placeholder:"NAME" sep:"none" help:"Limit the user to this federation. May be repeated."`
	Federate   []string `placeholder:"NAME" sep:"none" help:"Keep this federate's name for the user. May be repeated."`
	Operator   bool     `help:"Let the user pause, stop and evict."`
	Mutual     bool     `help:"Ask every client for a certificate too."`
}

func (*secureCmd) Help() string {
	return "Example:\n\n\trtid secure keys --host rti.example.org\n\trtid secure keys --user cars --federation traffic"
}

func (c *secureCmd) Validate() error {
	if c.User == "" && (c.Operator || len(c.Federation)+len(c.Federate) > 0) {
		return errors.New("--federation, --federate and --operator describe a user: add --user NAME")
	}
	return nil
}

func (c *secureCmd) Run(env *cli.Env) error {
	user := access.User{Name: c.User, Federates: c.Federate, Operator: c.Operator}
	if len(c.Federation) > 0 {
		user.Federations = c.Federation
	}
	written, err := access.Secure(c.Dir, access.Request{Hosts: c.Host, Mutual: c.Mutual, User: user})
	if err != nil {
		return err
	}
	if env.JSON {
		return env.PrintJSON(map[string]any{"folder": c.Dir, "files": written})
	}
	text := fmt.Sprintf("Wrote %s in %s. Start the daemon, or restart it, with:\n\n  %s\n",
		strings.Join(written, ", "), c.Dir, cli.Command("rtid", "serve", "--security", c.Dir))
	for _, name := range written {
		if strings.HasSuffix(name, access.CredentialsSuffix) {
			path, err := filepath.Abs(filepath.Join(c.Dir, name)) // a federate may run in another folder
			if err != nil {
				return err
			}
			text += fmt.Sprintf("\nGive the user a copy of %s and of no other file. They name it with:\n\n  export TACTUS_CREDENTIALS=%s\n",
				name, cli.Command(path))
		}
	}
	_, err = fmt.Fprint(env.Stdout, text)
	return err
}
