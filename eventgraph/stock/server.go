package stock

import (
	"fmt"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

// Server is a queue with any number of like servers. It hears Arrival, and schedules
// StartService and EndService.
type Server struct {
	*eventgraph.Entity
	NumberInQueue, NumberAvailableServers, NumberServed *eventgraph.Var[int]

	serviceTime              random.Variate
	startService, endService eventgraph.Event
}

// NewServer returns a queue that is empty, with its servers idle.
func NewServer(e *eventgraph.Entity, servers int, serviceTime random.Variate) (*Server, error) {
	s := &Server{
		Entity: e, serviceTime: serviceTime,
		NumberInQueue:          eventgraph.State(e, "numberInQueue", 0),
		NumberAvailableServers: eventgraph.State(e, "numberAvailableServers", servers),
		NumberServed:           eventgraph.State(e, "numberServed", 0),
	}
	eventgraph.On(e, "Arrival", s.arrive)
	// As many starts are pending as there are pairs of a waiting customer and an idle server.
	s.startService = eventgraph.On(e, "StartService", s.start).WithPriority(eventgraph.High)
	s.endService = eventgraph.On(e, "EndService", s.end)
	return s, checkServers(servers)
}

func checkServers(servers int) error {
	if servers < 1 {
		return fmt.Errorf("the number of servers is %d; give 1 or more", servers)
	}
	return nil
}

func (s *Server) arrive() {
	s.NumberInQueue.Set(s.NumberInQueue.Value + 1)
	if s.NumberAvailableServers.Value >= s.NumberInQueue.Value {
		s.startService.Schedule(0)
	}
}

func (s *Server) start() {
	s.NumberInQueue.Set(s.NumberInQueue.Value - 1)
	s.NumberAvailableServers.Set(s.NumberAvailableServers.Value - 1)
	s.endService.Schedule(s.serviceTime.Generate())
}

func (s *Server) end() {
	s.NumberAvailableServers.Set(s.NumberAvailableServers.Value + 1)
	s.NumberServed.Set(s.NumberServed.Value + 1)
	if s.NumberInQueue.Value >= s.NumberAvailableServers.Value {
		s.startService.Schedule(0)
	}
}
