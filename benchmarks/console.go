package main

import (
	"context"
	"errors"
	"net/url"
	"time"
)

// console compares lockstep on a daemon that is watched with lockstep on one that is not. It
// plays the page's requests, and so leaves out the browser's own work.
func (b *bench) console(ctx context.Context) ([]figure, error) {
	s := &stage{ctx: ctx}
	watched := s.daemon(b.rtid)
	crews := []player{s.federation(watched, "lockstep", 2, 0), s.federation(s.daemon(b.rtid), "lockstep", 2, 0)}
	if s.err != nil {
		return nil, s.strike()
	}
	watching, stop := context.WithCancel(ctx)
	fault := make(chan error)
	go func() { fault <- watched.watch(watching, federationName("lockstep", 2, 0)) }()
	// A round spans several refreshes, or the median would be of rounds that had none.
	rates, err := (&bench{rounds: 21, round: time.Second}).alternate(crews)
	stop()
	if err = errors.Join(err, <-fault, s.strike()); err != nil {
		return nil, err
	}
	return []figure{
		{What: "lockstep steps a second, with the console open", Value: rates[0]},
		{What: "the rate with none open, over that", Value: rates[1] / rates[0], Limit: 1.05},
	}, nil
}

// watch asks for more than a page does: the data of three tabs, at the rate of the plan view.
func (d *daemon) watch(ctx context.Context, federation string) error {
	routes := []string{"/api/console", "/api/federations"}
	for _, view := range []string{"lease", "flows", "objects", "interactions"} {
		routes = append(routes, "/api/watch/"+view+"?federation="+url.QueryEscape(federation))
	}
	for refresh := time.Tick(250 * time.Millisecond); ctx.Err() == nil; <-refresh {
		for _, route := range routes {
			if _, err := d.get(route); err != nil {
				return err
			}
		}
	}
	return nil
}
