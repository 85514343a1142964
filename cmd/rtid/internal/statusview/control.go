package statusview

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/rti/status"
)

// patience is how long a pause may take to hold before the caller is told why.
const patience = 10 * time.Second

// Control pauses, resumes, steps or stops a federation, and returns its state once that
// has taken hold. After a stop, that is the last that was seen of it.
func Control(ctx context.Context, address, name, control string) (federation status.Federation, err error) {
	target, err := locate(address)
	if err != nil {
		return federation, err
	}
	body, err := call(ctx, http.MethodPost, target+"/"+url.PathEscape(name)+"/"+control)
	if refused, ok := errors.AsType[refusal](err); ok {
		return federation, refused
	} else if err != nil {
		return federation, noRTI(address, err)
	}
	if json.Unmarshal(body, &federation) != nil || federation.State == "" {
		return federation, notTactus(address)
	}
	stop := control == "stop"
	for start := time.Now(); stop || federation.State == status.Pausing; {
		if !stop && time.Since(start) > patience {
			return federation, fmt.Errorf("after %v, %s; it stands until rtid resume", patience, federation.Explanation)
		}
		time.Sleep(min(time.Millisecond+time.Since(start)/4, 200*time.Millisecond))
		answer, err := Fetch(ctx, address)
		i := -1
		if err == nil {
			i = slices.IndexFunc(answer.Status.Federations, func(f status.Federation) bool { return f.Name == name })
		}
		switch {
		case stop && (i < 0 || answer.Status.Federations[i].State != status.Stopping):
			return federation, ctx.Err() // the RTI of rtid run goes with its federation
		case err != nil:
			return federation, err
		case i < 0:
			return federation, fmt.Errorf("the federation %q has ended", name)
		}
		federation = answer.Status.Federations[i]
	}
	return federation, nil
}

// refusal is the RTI's own word on why it has not done something.
type refusal struct {
	Message string `json:"error"`
}

func (r refusal) Error() string { return r.Message }
