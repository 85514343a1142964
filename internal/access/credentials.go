package access

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"os"
	"path/filepath"

	"github.com/tactus-rti/tactus/internal/wire"
)

// Credentials are what a client shows, and whom it trusts. The zero Credentials are
// those of a daemon that asks for none.
type Credentials struct {
	Version int    `json:"version"`
	User    string `json:"user"`
	Secret  string `json:"secret,omitempty"`
	// NATS is the path of a .creds file, for a NATS system that uses those.
	NATS string `json:"nats_credentials,omitempty"`
	identity
	// Insecure lets the secret go to another machine without TLS.
	Insecure bool `json:"insecure,omitempty"`

	tls *tls.Config
}

// LoadCredentials reads a file, or with no path the one that the environment names, if any.
func LoadCredentials(path string) (*Credentials, error) {
	c := &Credentials{}
	if path = cmp.Or(path, os.Getenv(wire.EnvCredentials)); path == "" {
		return c, nil
	}
	err := readJSON(path, c)
	if err == nil {
		err = checkUserName(c.User)
	}
	if err == nil {
		c.tls, err = c.load(filepath.Dir(path))
	}
	if err != nil {
		return nil, fmt.Errorf("the credentials %s: %w; rtid secure makes such a file", path, err)
	}
	if c.NATS != "" {
		c.NATS = resolve(filepath.Dir(path), c.NATS)
	}
	return c, nil
}

// Save writes the credentials so that only their owner can read them.
func (c *Credentials) Save(path string) error { return writeJSON(path, c) }

// NeedsTLS reports whether the credentials must be shown to no server that lacks it.
func (c *Credentials) NeedsTLS() bool { return c.tls != nil }

// TLS returns the client's settings for a host.
func (c *Credentials) TLS(host string) *tls.Config {
	config := cmp.Or(c.tls, &tls.Config{MinVersion: tls.VersionTLS12}).Clone()
	config.ServerName = host
	return config
}

// CheckPlain refuses to send a secret to another machine without TLS.
func (c *Credentials) CheckPlain(address string) error {
	switch {
	case c.NeedsTLS():
		return fmt.Errorf("%s offers no TLS, and the credentials need it; is it the right address, and was it started with --security?", address)
	case c.Secret != "" && !c.Insecure && !IsLoopback(address):
		return fmt.Errorf(`%s offers no TLS, so the secret is not sent; to send it anyway, add "insecure": true to the credentials`, address)
	}
	return nil
}
