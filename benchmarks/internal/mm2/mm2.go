// Package mm2 is an M/M/2 queue three times over: in the kit's Go, in Viskit's XML, and as a
// bare loop over a heap. All draw the same numbers, and keep the same two statistics.
package mm2

import (
	"context"
	"embed"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/eventgraph/stock"
	"github.com/tactus-rti/tactus/eventgraph/viskit"
)

const (
	servers     = 2
	meanGap     = 1.0
	meanService = 1.6
)

//go:embed *.xml
var graphs embed.FS

// Queue is a run that can be taken further.
type Queue interface {
	// RunUntil returns the number of events since the start.
	RunUntil(time float64) (uint64, error)
	// Means returns those of the number in the queue, and of the idle servers.
	Means() [2]float64
}

type model struct {
	sim          eventgraph.Sim
	queued, idle *stats.TimeWeighted
}

func build(fill func(arrivals, server *eventgraph.Entity, gap, service random.Variate) error) (Queue, error) {
	m, g := &model{}, new(random.Streams).Shared()
	arrivals, server := m.sim.NewEntity("arrivals"), m.sim.NewEntity("server")
	m.queued, m.idle = stats.NewTimeWeighted(&m.sim), stats.NewTimeWeighted(&m.sim)
	server.Listen(arrivals)
	server.Watch("numberInQueue", m.queued)
	server.Watch("numberAvailableServers", m.idle)
	return m, fill(arrivals, server, random.Must(g, "Exponential", meanGap), random.Must(g, "Exponential", meanService))
}

// InGo has the stock components.
func InGo() (Queue, error) {
	return build(func(arrivals, server *eventgraph.Entity, gap, service random.Variate) error {
		stock.NewArrivalProcess(arrivals, gap)
		_, err := stock.NewServer(server, servers, service)
		return err
	})
}

// InXML has event graphs.
func InXML() (Queue, error) {
	return build(func(arrivals, server *eventgraph.Entity, gap, service random.Variate) error {
		if err := instantiate("Arrivals.xml", arrivals, gap); err != nil {
			return err
		}
		return instantiate("Queue.xml", server, servers, service)
	})
}

func instantiate(name string, e *eventgraph.Entity, parameters ...any) error {
	text, _ := graphs.ReadFile(name) // or else the next call fails
	document, err := viskit.ParseDocument(name, text)
	if err != nil {
		return err
	}
	graph, err := new(viskit.Library).Check(name, document)
	if err != nil {
		return err
	}
	return graph.Instantiate(e, parameters...)
}

func (m *model) RunUntil(time float64) (uint64, error) {
	err := m.sim.Run(context.Background(), time)
	return m.sim.Events() - uint64(len(m.sim.Entities())), err // less the Run of each
}

func (m *model) Means() [2]float64 { return [2]float64{m.queued.Mean(), m.idle.Mean()} }
