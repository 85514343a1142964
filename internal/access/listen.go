package access

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
)

// IsLoopback reports whether a HOST:PORT, or a host, is plainly this machine's loopback.
// No name is looked up, since what it leads to can change.
func IsLoopback(address string) bool {
	host := hostOf(address)
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return strings.Trim(address, "[]")
}

// CheckListen refuses to listen beyond loopback without credentials and TLS.
func (p *Policy) CheckListen(address string, insecure bool) error {
	if insecure || IsLoopback(address) || p.TLS() != nil {
		return nil
	}
	return fmt.Errorf("%s can be reached from other machines, which needs credentials and TLS: make them with \"rtid secure DIR\" "+
		"and give --security DIR, or give --insecure to let anyone in", address)
}

// CheckHost refuses a request to an open server on loopback that calls it by another name. A web
// page can point its own name at loopback, and so be of the same origin.
func (p *Policy) CheckHost(address, host string) error {
	if p == nil && IsLoopback(address) && !IsLoopback(host) && net.ParseIP(hostOf(host)) == nil && host != "" {
		return errors.New("this server answers to its address and to localhost, and to no other name")
	}
	return nil
}

type userKey struct{}

// UserOf returns the user of a request that has passed [Policy.Guard].
func UserOf(r *http.Request) *User {
	u, _ := r.Context().Value(userKey{}).(*User)
	return u
}

// Guard keeps from a handler that listens at address those who lack credentials, and the
// pages of other origins. Anyone may ask for /healthz.
func (p *Policy) Guard(address string, next http.Handler) http.Handler {
	return http.NewCrossOriginProtection().Handler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, secret, _ := r.BasicAuth()
		user, known := p.Authenticate(name, secret)
		switch misnamed := p.CheckHost(address, r.Host); {
		case r.URL.EscapedPath() == "/healthz":
			next.ServeHTTP(w, r)
		case misnamed != nil:
			http.Error(w, misnamed.Error(), http.StatusForbidden)
		case !known:
			w.Header().Set("WWW-Authenticate", `Basic realm="Tactus", charset="UTF-8"`)
			http.Error(w, "give the user and the secret of your credentials", http.StatusUnauthorized)
		default:
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), userKey{}, user)))
		}
	}))
}
