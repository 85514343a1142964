package stock

import (
	"fmt"
	"strconv"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

// TandemLine is a row of servers, through which each customer passes in turn. To others it
// is one server: it hears Arrival, and has the event EndService when a customer leaves the
// last. Its stations count from 0, and their properties are as in "0:numberInQueue".
type TandemLine struct {
	*eventgraph.Entity
	Stations []*Server
}

// NewTandemLine returns a line with a station for each number of servers and service time.
func NewTandemLine(e *eventgraph.Entity, servers []int, serviceTimes []random.Variate) (*TandemLine, error) {
	if len(servers) == 0 || len(servers) != len(serviceTimes) {
		return nil, fmt.Errorf("a line needs a station, and a service time for each; it has %d numbers of servers and %d service times", len(servers), len(serviceTimes))
	}
	line := &TandemLine{Entity: e}
	for i := range servers {
		station, err := NewServer(e.NewPart(strconv.Itoa(i)), servers[i], serviceTimes[i])
		if err != nil {
			return nil, fmt.Errorf("station %d: %w", i, err)
		}
		if i > 0 {
			station.Adapt(line.Stations[i-1], "EndService", "Arrival")
		}
		line.Stations = append(line.Stations, station)
	}
	e.Inward("Arrival", line.Stations[0], "Arrival")
	e.Outward(line.Stations[len(servers)-1], "EndService", "EndService")
	return line, nil
}
