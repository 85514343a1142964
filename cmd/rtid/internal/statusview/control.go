package statusview

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/rti/status"
)

// patience is how long a pause may take to hold before the caller is told why.
const patience = 10 * time.Second

// Ended is the state of a federation that a step or a pause has seen to its end.
const Ended = "ended"

// Control pauses, resumes, steps or stops a federation, and returns its state once that
// has taken hold. After a stop, that is the last that was seen of it. So it is if the
// federation has ended meanwhile, but with the state [Ended].
func (c *Client) Control(ctx context.Context, name, control string) (status.Federation, error) {
	federation, err := c.Order(ctx, name, control)
	if err != nil {
		return federation, err
	}
	stop := control == "stop"
	for start := time.Now(); stop || federation.State == status.Pausing; {
		if !stop && time.Since(start) > patience {
			return federation, fmt.Errorf("after %v, %s; it stands until rtid resume", patience, federation.Explanation)
		}
		time.Sleep(min(time.Millisecond+time.Since(start)/4, 200*time.Millisecond))
		answer, err := c.Fetch(ctx)
		i := -1
		if err == nil {
			i = slices.IndexFunc(answer.Status.Federations, func(f status.Federation) bool { return f.Name == name })
		}
		// The RTI of rtid run goes with its federation.
		switch gone := err == nil && i < 0 || errors.As(err, new(goneError)); {
		case stop && (gone || err == nil && answer.Status.Federations[i].State != status.Stopping):
			return federation, nil
		case gone:
			return ended(federation), nil
		case err != nil:
			return federation, err
		}
		federation = answer.Status.Federations[i]
	}
	if len(federation.Departed) > 0 && len(federation.Federates)+len(federation.Missing) == 0 {
		return ended(federation), nil
	}
	return federation, nil
}

func ended(last status.Federation) status.Federation {
	last.State, last.PausedAt, last.Explanation, last.Federates = Ended, "", "", []status.Federate{}
	return last
}

// Order posts to the route that has these parts, of which the first is the federation.
func (c *Client) Order(ctx context.Context, parts ...string) (federation status.Federation, err error) {
	var path strings.Builder
	for _, part := range parts {
		path.WriteString("/" + strings.ReplaceAll(url.PathEscape(part), ".", "%2E")) // or ".." would be no name
	}
	body, err := c.call(ctx, http.MethodPost, path.String())
	if err == nil && (json.Unmarshal(body, &federation) != nil || federation.State == "") {
		err = notTactus(c.address)
	}
	return federation, err
}
