package rti

import (
	"errors"
	"log/slog"
	"net/http"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
)

// Options configure a [Server]. The zero Options give a silent RTI on loopback.
type Options struct {
	// Listen is the HOST:PORT for federates. The default is a port of
	// 127.0.0.1 that the system chooses.
	Listen string
	// HTTP is the HOST:PORT for the console, health, status, metrics and run control.
	// The default is not to serve them.
	HTTP string
	// Run, if set, serves /api/run and the routes below it, as the launcher does. The console
	// can then look into the newest federation of [Server.Create] also after its end.
	Run http.Handler
	// FedPro is the HOST:PORT for the Federate Protocol of IEEE 1516.1-2025, on TCP, TLS and
	// WebSocket. The default is not to serve it.
	FedPro string
	// FOMDir is the one folder in which a module is looked up that such a federate gives by name.
	FOMDir string

	// Security is a folder that rtid secure has made. With it, every port asks for
	// credentials and TLS. Without it, only loopback is listened on, unless Insecure.
	Security string
	Insecure bool
	// Private lets in only the federates that [Server.Admit] gives credentials to. They
	// must be on this machine. The HTTP routes ask for such credentials too, unless Security
	// or Insecure, which are then for those routes alone, says otherwise.
	Private bool

	// Data is a folder of this daemon's own, for what it stores. Without it, saves last only
	// as long as the daemon. In a cluster they go to JetStream.
	Data    string
	Cluster Cluster

	// Grace is how long a federate may be disconnected before it is resigned,
	// how long federates wait for an RTI that has gone, and how long they have to
	// leave a federation that is stopped. The default is 10s.
	Grace time.Duration
	// EvictAfter is how long a federate may be silent. The default is for ever.
	EvictAfter time.Duration
	// QueueLimit is how many bytes may wait for one federate before sends to it
	// are refused. The default is 256 MiB.
	QueueLimit int
	// Logger gets joins and resignations at level Info, and overdue grants and
	// lost federates at level Warn. The default is no log.
	Logger *slog.Logger
}

// Cluster says how a daemon shares federations with others. The zero Cluster is a
// daemon that is alone.
type Cluster struct {
	// Listen is the HOST:PORT for the other daemons of a cluster that they form, and
	// Peers are theirs. Each needs Options.Data.
	Listen string
	Peers  []string
	// Leaf is a HOST:PORT for NATS leaf nodes, also of a daemon that is alone.
	Leaf string

	// NATS holds the URLs of a NATS system to use, in place of all the above and of
	// Options.Listen. Credentials is the daemon's own file for it.
	NATS, Credentials string
}

func (o *Options) check(policy *access.Policy) error {
	switch c := o.Cluster; {
	case o.Grace < 0 || o.QueueLimit < 0 || o.EvictAfter < 0:
		return errors.New("the grace period, the time to eviction and the queue limit cannot be negative")
	case c.NATS != "" && (o.Listen != "" || c.Listen != "" || c.Leaf != "" || len(c.Peers) > 0):
		return errors.New("a daemon that uses an existing NATS system listens for no federates, peers or leaf nodes itself")
	case (c.Listen != "") != (len(c.Peers) > 0) || c.Listen != "" && o.Data == "":
		return errors.New("a node of a cluster needs all of an address for its peers (--cluster), their addresses (--peers), and a folder (--data)")
	case o.Private && (c.NATS != "" || c.Listen != "" || c.Leaf != "" || o.Listen != "" && !access.IsLoopback(o.Listen) || o.FedPro != "" && !access.IsLoopback(o.FedPro)):
		return errors.New("a private RTI is for one machine")
	}
	// A route carries traffic both ways, whichever end has dialled it.
	for _, address := range append([]string{o.Listen, o.HTTP, o.FedPro, o.Cluster.Listen, o.Cluster.Leaf}, o.Cluster.Peers...) {
		if err := policy.CheckListen(address, o.Insecure); address != "" && err != nil {
			return err
		}
	}
	return nil
}
