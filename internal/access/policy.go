package access

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// PolicyFile is the name of a policy in its folder.
const PolicyFile = "security.json"

// Policy says who may connect to a server, and how it proves itself. A nil Policy lets
// everyone do everything, with no TLS. It is safe for concurrent use.
type Policy struct {
	Version int `json:"version"`
	identity
	// Mutual asks each client for a certificate from the CA too.
	Mutual bool `json:"mutual,omitempty"`
	// ClusterSecret lets in other daemons and leaf nodes, which see all traffic.
	ClusterSecret string  `json:"cluster_secret,omitempty"`
	Users         []*User `json:"users"`

	mu  sync.Mutex
	tls *tls.Config
}

// User is someone who has credentials. A nil User may do everything.
type User struct {
	Name   string `json:"name"`
	Digest string `json:"secret_sha256"`
	// Federations are the only ones that the user may see and join; nil for all.
	Federations []string `json:"federations,omitzero"`
	// Federates are names under which nobody else may join those.
	Federates []string `json:"federates,omitempty"`
	// Operator allows run control and eviction.
	Operator bool `json:"operator,omitempty"`
}

// Anonymous stands for the user in the subjects of a client that has no credentials.
// No user can have this name.
const Anonymous = "_"

var userName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// A user's name is a token of NATS subjects, and the name of a file.
func checkUserName(name string) error {
	if name == "" {
		return errors.New("a user's name is missing")
	} else if !ValidUserName(name) {
		return fmt.Errorf("%.70q cannot name a user: use up to 64 ASCII letters, digits, - and _, with a letter or digit first", name)
	}
	return nil
}

// ValidUserName reports whether a user may have this name.
func ValidUserName(name string) bool { return userName.MatchString(name) }

// LoadPolicy reads a policy from its folder, or its file. With no path there is none.
func LoadPolicy(path string) (*Policy, error) {
	if path == "" {
		return nil, nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, PolicyFile)
	}
	p := &Policy{}
	err := readJSON(path, p)
	if err == nil {
		err = p.check()
	}
	if err == nil {
		p.tls, err = p.load(filepath.Dir(path))
	}
	if err != nil {
		return nil, fmt.Errorf("the security settings %s: %w; rtid secure makes such a folder", path, err)
	}
	return p, nil
}

func (p *Policy) check() error {
	if p.Certificate == "" && p.CA != "" || p.Mutual && p.CA == "" {
		return errors.New(`"ca" needs "certificate" and "key", and "mutual" needs all three`)
	}
	for i, u := range p.Users {
		if err := checkUserName(u.Name); err != nil {
			return err
		}
		if digest, err := hex.DecodeString(u.Digest); err != nil || len(digest) != sha256.Size {
			return fmt.Errorf("the secret_sha256 of %s is not 64 hexadecimal digits", u.Name)
		}
		u.Digest = strings.ToLower(u.Digest) // some tools print it in capitals
		if slices.ContainsFunc(p.Users[:i], func(v *User) bool { return v.Name == u.Name }) {
			return fmt.Errorf("two users are named %s", u.Name)
		}
	}
	return nil
}

// TLS returns a server's settings, or nil if it has no certificate.
func (p *Policy) TLS() *tls.Config {
	if p == nil || p.tls == nil {
		return nil
	}
	config := p.tls.Clone()
	if p.Mutual {
		config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, config.RootCAs
	}
	return config
}

// A secret is 130 random bits, so a fast hash keeps it as well as a slow one would.
func digest(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Add gives a user a fresh secret, in place of any user of that name.
func (p *Policy) Add(user User) (*Credentials, error) {
	if err := checkUserName(user.Name); err != nil {
		return nil, err
	}
	c := &Credentials{Version: version, User: user.Name, Secret: rand.Text()}
	user.Digest = digest(c.Secret)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.Users = append(slices.DeleteFunc(p.Users, func(u *User) bool { return u.Name == user.Name }), &user)
	return c, nil
}

// Find returns the user whom a transport has vouched for, and whether there is one.
func (p *Policy) Find(name string) (*User, bool) {
	if p == nil {
		return nil, true
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.IndexFunc(p.Users, func(u *User) bool { return u.Name == name }); i >= 0 {
		return p.Users[i], true
	}
	return nil, false
}

// Authenticate is Find for one who must show a secret.
func (p *Policy) Authenticate(name, secret string) (*User, bool) {
	shown := digest(secret)
	u, ok := p.Find(name)
	if u != nil && subtle.ConstantTimeCompare([]byte(shown), []byte(u.Digest)) != 1 {
		return nil, false
	}
	return u, ok
}

// MayEnter reports whether the user may see, create, join or destroy a federation.
func (u *User) MayEnter(federation string) bool {
	return u == nil || u.Federations == nil || slices.Contains(u.Federations, federation)
}

// MayOperate reports whether the user may control a federation, or evict its federates.
func (u *User) MayOperate(federation string) bool {
	return u == nil || u.Operator && u.MayEnter(federation)
}

// SeesAll reports whether no federation is hidden from the user.
func (u *User) SeesAll() bool { return u == nil || u.Federations == nil }

// CheckFederation refuses a federation that is not the user's.
func (u *User) CheckFederation(federation string) error {
	if !u.MayEnter(federation) {
		return fmt.Errorf("the credentials of %s are not for the federation %q, but for %q", u.Name, federation, u.Federations)
	}
	return nil
}

// CheckJoin also refuses a federate's name that is kept for others.
func (p *Policy) CheckJoin(u *User, federation, federate string) error {
	if err := u.CheckFederation(federation); err != nil || u == nil || slices.Contains(u.Federates, federate) {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if slices.ContainsFunc(p.Users, func(v *User) bool { return v.MayEnter(federation) && slices.Contains(v.Federates, federate) }) {
		return fmt.Errorf("the name %q is kept for another's credentials; join under your own", federate)
	}
	return nil
}
