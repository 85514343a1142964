// Package statusview asks a running RTI for its state, shows that as a table,
// and passes on run control.
package statusview

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/rti/status"
)

const (
	route     = "/api/federations"
	timeout   = 3 * time.Second
	maxAnswer = 64 << 20
)

// Answer is what an RTI says about itself.
type Answer struct {
	Status status.Report
	JSON   json.RawMessage // as sent, with any keys that only a newer RTI has
}

// Fetch asks the RTI whose HTTP server is at address: HOST:PORT, or a URL.
func Fetch(ctx context.Context, address string) (*Answer, error) {
	target, err := locate(address)
	if err != nil {
		return nil, err
	}
	body, err := call(ctx, http.MethodGet, target)
	if err != nil {
		return nil, noRTI(address, err)
	}
	answer := &Answer{JSON: body}
	var keys struct{ Federations json.RawMessage }
	if json.Unmarshal(body, &keys) != nil || keys.Federations == nil || json.Unmarshal(body, &answer.Status) != nil {
		return nil, notTactus(address)
	}
	return answer, nil
}

func noRTI(address string, err error) error {
	return fmt.Errorf("no RTI answers at %s: %w\nStart one with \"rtid serve\" or \"rtid run --http ADDR\", and give its HTTP address as --http", address, err)
}

func notTactus(address string) error {
	return fmt.Errorf("the server at %s is not a Tactus RTI; give the HTTP address of rtid as --http", address)
}

// locate returns the URL of the route at address.
func locate(address string) (string, error) {
	text := address
	if !strings.Contains(text, "://") {
		text = "http://" + text
	}
	u, err := url.Parse(text)
	switch {
	case err == nil && u.Scheme == "nats":
		return "", fmt.Errorf("%s is where federates connect; give the RTI's HTTP address as --http", address)
	case err != nil, u.Scheme != "http" && u.Scheme != "https", text != address && u.Port() == "", u.Host == "":
		return "", fmt.Errorf("%q is not an HTTP address; give --http as HOST:PORT or a URL, such as 127.0.0.1:8516", address)
	}
	u.Path = strings.TrimSuffix(strings.TrimSuffix(u.Path, "/"), route) + route
	return u.String(), nil
}

func call(ctx context.Context, method, target string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, target, nil)
	if err != nil {
		return nil, err
	}
	request.Close = true
	response, err := (&http.Client{Timeout: timeout}).Do(request)
	if err != nil {
		return nil, cause(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	if response.StatusCode == http.StatusOK {
		return body, err
	}
	if refused := (refusal{}); json.Unmarshal(body, &refused) == nil && refused.Message != "" {
		return nil, refused
	}
	return nil, fmt.Errorf("the server there says %s", response.Status)
}

// cause strips the layers that repeat the address.
func cause(err error) error {
	if urlErr, ok := errors.AsType[*url.Error](err); ok {
		if urlErr.Timeout() {
			return fmt.Errorf("no reply within %v", timeout)
		}
		err = urlErr.Err
	}
	if opErr, ok := errors.AsType[*net.OpError](err); ok && opErr.Op == "dial" {
		return opErr.Err
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("what listens there does not speak HTTP, as on the port for federates (%.60v)", err)
}
