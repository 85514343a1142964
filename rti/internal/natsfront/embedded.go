package natsfront

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/filelock"
	"github.com/tactus-rti/tactus/internal/natsdial"
)

// Embedded is a NATS server in this process.
type Embedded struct {
	server *server.Server
	gate   *gate
	data   *os.File // nil, or locked for as long as the server uses its folder
}

// Node says how an embedded server listens.
type Node struct {
	Listen string
	Policy *access.Policy
	Leaf   string // where leaf nodes connect, if they may

	// For a node of a cluster: where its peers connect, where they listen, and a folder.
	Cluster string
	Peers   []string
	Data    string
}

// peerUser is what daemons and leaf nodes call themselves, with the cluster's secret.
const peerUser = "cluster"

// patience is in seconds, for a handshake. The default of 2 is short for a busy machine.
const patience = 10

// Embed starts a NATS server.
func Embed(node Node, log *slog.Logger) (*Embedded, error) {
	e := &Embedded{gate: newGate(node.Policy)}
	if err := e.start(node, log); err != nil {
		e.Close()
		return nil, err
	}
	return e, nil
}

func (e *Embedded) start(node Node, log *slog.Logger) (err error) {
	options := &server.Options{
		NoSigs: true, CustomClientAuthentication: e.gate, AuthTimeout: patience,
		TLSConfig: node.Policy.TLS(), TLSTimeout: patience, TLSVerify: node.Policy != nil && node.Policy.Mutual,
		// A federate in a debugger answers no ping and reads nothing, yet it is
		// not lost. The link's window bounds what waits for it.
		PingInterval: time.Hour, MaxPingsOut: 1 << 20, WriteDeadline: 365 * 24 * time.Hour,
		// Near this limit, NATS would stall whoever sends to the client, which is the daemon
		// for all federations. It drops the frames instead, and the link sends them again.
		MaxPending: 128 << 20, NoFastProducerStall: true,
	}
	if options.Host, options.Port, err = splitAddress(node.Listen); err != nil {
		return err
	}
	if err := cmp.Or(node.formCluster(options), node.acceptLeaves(options)); err != nil {
		return err
	}
	if node.Cluster != "" {
		if options.ServerName, err = e.takeFolder(node.Data); err != nil {
			return err
		}
	}
	if e.server, err = server.NewServer(options); err != nil {
		return err
	}
	e.gate.server = e.server
	logger := &natsLogger{log: log, fatal: make(chan error, 1)}
	e.server.SetLogger(logger, false, false)
	e.server.Start() // returns once it listens for clients, or has failed to
	for node.Cluster != "" && len(logger.fatal) == 0 && e.server.ClusterAddr() == nil {
		time.Sleep(time.Millisecond) // it listens for peers beside that, and gives no sign
	}
	select {
	case err = <-logger.fatal:
		return err
	default:
		return nil
	}
}

func splitAddress(address string) (string, int, error) {
	host, portText, err := net.SplitHostPort(address)
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil {
		return "", 0, fmt.Errorf("give the address %q as HOST:PORT, such as 127.0.0.1:4222", address)
	}
	return cmp.Or(host, "0.0.0.0"), cmp.Or(int(port), server.RANDOM_PORT), nil
}

// peerSecret is what lets another server in. With no policy, anyone is.
func (n Node) peerSecret() (user, secret string, err error) {
	switch {
	case n.Policy == nil:
		return "", "", nil
	case n.Policy.ClusterSecret == "":
		return "", "", errors.New(`the security settings have no "cluster_secret", which peers and leaf nodes need`)
	}
	return peerUser, n.Policy.ClusterSecret, nil
}

func (n Node) formCluster(options *server.Options) (err error) {
	if n.Cluster == "" {
		return nil
	}
	// Unlike a federate, a peer that is silent is better dropped and dialled again.
	c := &options.Cluster
	*c = server.ClusterOpts{
		Name: "tactus", TLSConfig: n.Policy.TLS(), TLSTimeout: patience, AuthTimeout: patience,
		PingInterval: 2 * time.Second, MaxPingsOut: 5, WriteDeadline: 10 * time.Second,
	}
	if c.Host, c.Port, err = splitAddress(n.Cluster); err != nil {
		return err
	}
	if c.Username, c.Password, err = n.peerSecret(); err != nil {
		return err
	}
	for _, peer := range n.Peers {
		if _, _, err := splitAddress(peer); err != nil {
			return err
		}
		route := &url.URL{Scheme: "nats", Host: peer}
		if c.Username != "" {
			route.User = url.UserPassword(c.Username, c.Password)
		}
		options.Routes = append(options.Routes, route)
	}
	options.JetStream, options.StoreDir, options.DisableJetStreamBanner = true, n.Data, true
	return nil
}

// takeFolder returns the node's name. That outlasts a restart, or JetStream would count
// the old node among its voters for good.
func (e *Embedded) takeFolder(dir string) (name string, err error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	if e.data, err = os.OpenFile(filepath.Join(dir, "node-name"), os.O_RDWR|os.O_CREATE, 0o600); err != nil {
		return "", err
	}
	if !filelock.Try(e.data) {
		return "", fmt.Errorf("another daemon uses the folder %s; give each node a --data of its own", dir)
	}
	text, err := io.ReadAll(e.data)
	if name = strings.TrimSpace(string(text)); name == "" && err == nil {
		name = "rtid-" + rand.Text()[:8]
		_, err = e.data.WriteString(name + "\n")
	}
	return name, err
}

func (n Node) acceptLeaves(options *server.Options) (err error) {
	if n.Leaf == "" {
		options.MaxSubs = 1 << 10 // a federate's connection needs two
		return nil
	}
	l := &options.LeafNode
	*l = server.LeafNodeOpts{NoAdvertise: true, TLSConfig: n.Policy.TLS(), TLSTimeout: patience, AuthTimeout: patience, WriteDeadline: 10 * time.Second}
	if l.Host, l.Port, err = splitAddress(n.Leaf); err == nil {
		l.Username, l.Password, err = n.peerSecret()
	}
	return err
}

// Target leads the daemon to the server, within the process.
func (e *Embedded) Target() natsdial.Target {
	return natsdial.Target{Address: "nats://127.0.0.1:0", Credentials: e.gate.own, Dialer: e}
}

// Dial connects within the process, whatever the address.
func (e *Embedded) Dial(_, _ string) (net.Conn, error) { return e.server.InProcessConn() }

// Addr returns the address that the server listens on.
func (e *Embedded) Addr() string { return e.server.Addr().String() }

// Close stops the server.
func (e *Embedded) Close() {
	if e.server != nil {
		shutDown(e.server)
	}
	_ = e.data.Close() // it allows nil, and is open only for its lock
}
