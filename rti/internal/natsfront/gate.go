package natsfront

import (
	"crypto/rand"
	"crypto/subtle"
	"maps"
	"sync"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
)

// gate authenticates the embedded server's clients, and keeps each to its own subjects.
// It does the latter even when no credentials are asked for.
type gate struct {
	policy *access.Policy
	own    *access.Credentials // the daemon's, which never leave the process
	server *server.Server

	mu      sync.Mutex
	latest  map[link.Client]uint64 // each client's connection
	pruneAt int
}

func newGate(policy *access.Policy) *gate {
	return &gate{policy: policy, own: &access.Credentials{User: "rtid", Secret: rand.Text()}, latest: map[link.Client]uint64{}}
}

// Check is [server.Authentication].
func (g *gate) Check(c server.ClientAuthentication) bool {
	if c.Kind() != server.CLIENT { // NATS asks about a leaf node only where that needs no secret
		return g.policy == nil
	}
	given := c.GetOpts()
	if subtle.ConstantTimeCompare([]byte(given.Password), []byte(g.own.Secret)) == 1 {
		return true
	}
	if _, known := g.policy.Authenticate(given.Username, given.Password); !known {
		return false
	}
	user := given.Username
	if !access.ValidUserName(user) {
		user = access.Anonymous
	}
	client := link.ClientOf(user, given.Name)
	publish, subscribe := client.Permissions()
	c.RegisterUser(&server.User{Permissions: &server.Permissions{
		Publish: &server.SubjectPermission{Allow: publish}, Subscribe: &server.SubjectPermission{Allow: subscribe},
	}})
	if given.Name != "" {
		g.replace(client, c.GetID())
	}
	return true
}

// replace ends a client's earlier connection. If its path has died with no word, all that
// goes to the new one would pile up for it too.
func (g *gate) replace(client link.Client, connection uint64) {
	g.mu.Lock()
	old, had := g.latest[client]
	// The handshake of a connection that was cut can be read after that of the next.
	g.latest[client] = max(old, connection)
	if len(g.latest) > g.pruneAt {
		maps.DeleteFunc(g.latest, func(_ link.Client, id uint64) bool { return g.server.GetClient(id) == nil })
		g.pruneAt = 2*len(g.latest) + 100
	}
	g.mu.Unlock()
	if had && old < connection {
		_ = g.server.DisconnectClientByID(old) // it has usually gone
	}
}
