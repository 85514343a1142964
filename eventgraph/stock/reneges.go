package stock

import (
	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

// ServerWithReneges is a [Server] whose customers leave if they wait too long. It hears
// Arrival with a customer's number, or with none, and then numbers the customer itself. It
// schedules StartService, and EndService and Renege with that number. It also announces
// numberInQueue, and each served customer's delayInQueue.
type ServerWithReneges struct {
	*eventgraph.Entity
	Queue                                               *eventgraph.Var[*eventgraph.List[int]]
	NumberAvailableServers, NumberServed, NumberReneges *eventgraph.Var[int]

	serviceTime, renegeTime random.Variate
	arrivals                int
	joined                  eventgraph.List[float64] // when each in the queue did
	startService            eventgraph.Event
	endService, renege      eventgraph.Event1[int]
}

// NewServerWithReneges returns a queue whose customers each wait for at most a renegeTime.
func NewServerWithReneges(e *eventgraph.Entity, servers int, serviceTime, renegeTime random.Variate) (*ServerWithReneges, error) {
	s := &ServerWithReneges{
		Entity: e, serviceTime: serviceTime, renegeTime: renegeTime,
		NumberAvailableServers: eventgraph.State(e, "numberAvailableServers", servers),
		Queue:                  eventgraph.State(e, "queue", new(eventgraph.List[int])),
		NumberServed:           eventgraph.State(e, "numberServed", 0),
		NumberReneges:          eventgraph.State(e, "numberReneges", 0),
	}
	e.OnReset(func() { s.arrivals = 0; s.joined.Clear() })
	eventgraph.On(e, "Run", func() { eventgraph.Announce(e, "numberInQueue", 0) })
	eventgraph.On(e, "Arrival", func() { s.arrive(s.arrivals + 1) })
	eventgraph.On1(e, "Arrival", s.arrive)
	s.startService = eventgraph.On(e, "StartService", s.start).WithPriority(eventgraph.High)
	s.endService = eventgraph.On1(e, "EndService", s.end)
	s.renege = eventgraph.On1(e, "Renege", s.leave)
	return s, checkServers(servers)
}

func (s *ServerWithReneges) announceQueue() {
	s.Queue.Announce()
	eventgraph.Announce(s, "numberInQueue", s.Queue.Value.Len())
}

func (s *ServerWithReneges) arrive(customer int) {
	s.arrivals++
	s.Queue.Value.Add(customer)
	s.joined.Add(s.Now())
	s.announceQueue()
	s.renege.Schedule(s.renegeTime.Generate(), customer)
	if s.NumberAvailableServers.Value >= s.Queue.Value.Len() {
		s.startService.Schedule(0)
	}
}

func (s *ServerWithReneges) start() {
	customer := s.Queue.Value.RemoveAt(0)
	eventgraph.Announce(s, "delayInQueue", s.Now()-s.joined.RemoveAt(0))
	s.announceQueue()
	s.NumberAvailableServers.Set(s.NumberAvailableServers.Value - 1)
	s.renege.Cancel(customer)
	s.endService.Schedule(s.serviceTime.Generate(), customer)
}

func (s *ServerWithReneges) end(int) {
	s.NumberAvailableServers.Set(s.NumberAvailableServers.Value + 1)
	s.NumberServed.Set(s.NumberServed.Value + 1)
	if s.Queue.Value.Len() >= s.NumberAvailableServers.Value {
		s.startService.Schedule(0)
	}
}

func (s *ServerWithReneges) leave(customer int) {
	i := s.Queue.Value.Index(customer)
	s.Queue.Value.RemoveAt(i)
	s.joined.RemoveAt(i)
	s.announceQueue()
	s.NumberReneges.Set(s.NumberReneges.Value + 1)
}
