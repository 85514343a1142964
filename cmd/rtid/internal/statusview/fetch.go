// Package statusview asks a running RTI for its state, shows that as a table,
// and passes on run control.
package statusview

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti/status"
)

const (
	route     = "/api/federations"
	timeout   = 5 * time.Second
	maxAnswer = 64 << 20
)

// Answer is what an RTI says about itself.
type Answer struct {
	Status status.Report
	JSON   json.RawMessage // as sent, with any keys that only a newer RTI has
}

// Client reaches one RTI.
type Client struct {
	address     string // as given
	route       *url.URL
	credentials *access.Credentials
}

// NewClient takes the RTI's HTTP address, as HOST:PORT or a URL, and the path of any credentials.
func NewClient(address, credentials string) (c *Client, err error) {
	c = &Client{address: address}
	if c.credentials, err = access.LoadCredentials(credentials); err != nil {
		return nil, err
	}
	// Credentials with no CA may be for a certificate that the system trusts.
	if c.route, err = locate(address, c.credentials.CheckPlain(address) != nil); err == nil && c.route.Scheme == "http" {
		err = c.credentials.CheckPlain(c.route.Host)
	}
	return c, err
}

// Fetch asks the RTI for its state.
func (c *Client) Fetch(ctx context.Context) (*Answer, error) {
	body, err := c.call(ctx, http.MethodGet, "")
	if err != nil {
		return nil, err
	}
	answer := &Answer{JSON: body}
	var keys struct{ Federations json.RawMessage }
	if json.Unmarshal(body, &keys) != nil || keys.Federations == nil || json.Unmarshal(body, &answer.Status) != nil {
		return nil, notTactus(c.address)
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
func locate(address string, secure bool) (*url.URL, error) {
	text := address
	switch {
	case strings.Contains(text, "://"):
	case secure:
		text = "https://" + text
	default:
		text = "http://" + text
	}
	u, err := url.Parse(text)
	switch {
	case err == nil && u.Scheme == "nats":
		return nil, fmt.Errorf("%s is where federates connect; give the RTI's HTTP address as --http", address)
	case err != nil, u.Scheme != "http" && u.Scheme != "https", text != address && u.Port() == "", u.Host == "":
		return nil, fmt.Errorf("%q is not an HTTP address; give --http as HOST:PORT or a URL, such as 127.0.0.1:8516", address)
	}
	u.Path = strings.TrimSuffix(strings.TrimSuffix(u.Path, "/"), route) + route
	return u, nil
}

func (c *Client) call(ctx context.Context, method, path string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.route.String()+path, nil)
	if err != nil {
		return nil, err
	}
	if request.Close = true; c.credentials.User != "" {
		request.SetBasicAuth(c.credentials.User, c.credentials.Secret)
	}
	response, err := (&http.Client{
		Timeout: timeout, Transport: &http.Transport{TLSClientConfig: c.credentials.TLS(c.route.Hostname())},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}).Do(request)
	if err != nil {
		return nil, c.explain(err)
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	var refusal struct{ Error string }
	switch {
	case response.StatusCode == http.StatusOK:
		return body, err
	case json.Unmarshal(body, &refusal) == nil && refusal.Error != "":
		return nil, errors.New(refusal.Error)
	case response.StatusCode == http.StatusUnauthorized && c.credentials.User != "":
		return nil, fmt.Errorf("the RTI at %s does not accept the credentials of %s", c.address, c.credentials.User)
	case response.StatusCode == http.StatusUnauthorized && c.route.Scheme == "http":
		return nil, fmt.Errorf("the RTI at %s asks for credentials; if it is a run of yours, give the file that its log names as --credentials", c.address)
	case response.StatusCode == http.StatusUnauthorized, bytes.Contains(body, []byte("HTTP request to an HTTPS server")):
		return nil, fmt.Errorf("the RTI at %s asks for credentials and TLS; %s", c.address, giveCredentials)
	}
	return nil, noRTI(c.address, fmt.Errorf("the server there says %s", response.Status))
}

const giveCredentials = "give the file that rtid secure made for you as --credentials, and the address with no http://"

func (c *Client) explain(err error) error {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	op, _ := errors.AsType[*net.OpError](err)
	switch {
	case errors.Is(err, http.ErrSchemeMismatch):
		return fmt.Errorf("%s offers no TLS, so the credentials are not sent; is it the right address, and was it started with --security?", c.address)
	case untrusted || op != nil && op.Op == "remote error":
		return fmt.Errorf("no secure connection to %s: %w; %s", c.address, errors.Unwrap(err), giveCredentials)
	}
	if os.IsTimeout(err) || errors.Is(err, context.Canceled) {
		return noRTI(c.address, cause(err))
	}
	return goneError{noRTI(c.address, cause(err))}
}

// goneError says that nothing serves the address, unlike an RTI that is slow to answer.
type goneError struct{ error }

func (e goneError) Unwrap() error { return e.error }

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
