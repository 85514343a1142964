package link

import (
	"crypto/sha256"
	"encoding/base32"
	"strings"
)

// Client is one connection's place in the subjects, as USER.CONNECTION. NATS's
// permissions keep a connection to its own, so the subject of a message says who sent it.
//
//	tactus.open.DAEMON.USER.CONNECTION     a [Hello], as a request; DAEMON may be [AnyDaemon]
//	tactus.up.DAEMON.USER.CONNECTION.LINK  frames to the daemon; LINK may be [Shared]
//	tactus.down.USER.CONNECTION.LINK       likewise, to the federate
//	tactus.hi.USER.CONNECTION.*            each [Welcome]
type Client string

// AnyDaemon leaves the choice of daemon to NATS, which picks at random. That spreads the federations.
const AnyDaemon = "any"

// KeyPrefix begins the name of a NATS connection that is its key. The place derives from
// that key, so connections that share credentials still cannot take each other's.
const KeyPrefix = "tactus-key-"

// ClientOf returns the place of a user's connection that has this name.
func ClientOf(user, name string) Client {
	sum := sha256.Sum256([]byte(name))
	return Client(user + "." + base32.StdEncoding.EncodeToString(sum[:15]))
}

// User returns who the client is.
func (c Client) User() string {
	user, _, _ := strings.Cut(string(c), ".")
	return user
}

// Open is where the client sends a [Hello].
func (c Client) Open(daemon string) string { return OpenPrefix(daemon) + string(c) }

// Inbox begins the subjects of the answers.
func (c Client) Inbox() string { return "tactus.hi." + string(c) }

// Up is where a link's frames go to the daemon.
func (c Client) Up(daemon, link string) string { return UpPrefix(daemon) + string(c) + "." + link }

// Down is where a link's frames go to the federate.
func (c Client) Down(link string) string { return "tactus.down." + string(c) + "." + link }

// Permissions returns all that the client may publish and subscribe to.
func (c Client) Permissions() (publish, subscribe []string) {
	return []string{c.Open("*"), c.Up("*", "*")}, []string{c.Down("*"), c.Inbox() + ".>"}
}

// OpenPrefix comes before the [Client] in the subject of a [Hello].
func OpenPrefix(daemon string) string { return "tactus.open." + daemon + "." }

// UpPrefix comes before the [Client] and the link in the subject of a frame.
func UpPrefix(daemon string) string { return "tactus.up." + daemon + "." }
