package access

import (
	"cmp"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/filelock"
)

// The files of a folder that [Secure] makes, beside the policy.
const (
	caFile, caKeyFile         = "ca.pem", "ca-key.pem"
	serverFile, serverKeyFile = "server.pem", "server-key.pem"
)

// CredentialsSuffix follows a user's name in that of their file.
const CredentialsSuffix = ".credentials.json"

// Request says what [Secure] is to make or add.
type Request struct {
	Hosts  []string // the names and addresses by which clients reach the servers
	Mutual bool
	User   User // one with no name adds nobody to a folder that exists
}

// Secure makes a folder with a private CA, a server's certificate and a policy, or adds
// to one. It returns the files that it wrote. It replaces no user, and no file that it
// did not make.
func Secure(dir string, r Request) (written []string, err error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	lock, err := lockFolder(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = lock.Close() }() // nothing was written to it
	p, ca, written, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	fresh := written != nil
	if fresh && r.User.Name == "" {
		r.User.Name, r.User.Operator = "admin", true
	}
	for _, u := range p.Users {
		if strings.EqualFold(u.Name, r.User.Name) { // on some systems they would share a file
			return nil, fmt.Errorf("there is already a user named %s; for a new secret, first remove that user from %s", u.Name, filepath.Join(dir, PolicyFile))
		}
	}
	p.Mutual, p.ClusterSecret = p.Mutual || r.Mutual, cmp.Or(p.ClusterSecret, rand.Text())
	if err := p.check(); err != nil {
		return nil, err
	}
	if fresh || len(r.Hosts) > 0 {
		if ca == nil || p.Certificate != serverFile {
			return nil, fmt.Errorf("the certificate in %s is not from its own CA, so no host can be added to it here", dir)
		}
		if err := certifyServer(dir, ca, r.Hosts, p.TLS()); err != nil {
			return nil, err
		}
		written = append(written, serverFile, serverKeyFile)
	}
	if r.User.Name != "" {
		if err := p.issue(dir, ca, r.User); err != nil {
			return nil, err
		}
		written = append(written, r.User.Name+CredentialsSuffix)
	}
	return append(written, PolicyFile), writeJSON(filepath.Join(dir, PolicyFile), p)
}

var hostName = regexp.MustCompile(`^(\*\.)?[A-Za-z0-9_]([A-Za-z0-9_.-]*[A-Za-z0-9])?$`)

func (r *Request) check() error {
	for _, host := range r.Hosts {
		if net.ParseIP(host) == nil && !hostName.MatchString(host) {
			return fmt.Errorf("%q is not a host: give a name or an IP address, with no port", host)
		}
	}
	if r.User.Name == "" {
		return nil
	}
	for _, name := range slices.Concat(r.User.Federations, r.User.Federates) {
		if name == "" || !utf8.ValidString(name) {
			return fmt.Errorf("%q can name no federation or federate: a name is UTF-8 text, and not empty", name)
		}
	}
	return checkUserName(r.User.Name)
}

// lockFolder keeps two calls at once from losing the user that one of them adds.
func lockFolder(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("%w; name a folder that you can write to", err)
	}
	lock, err := os.OpenFile(filepath.Join(dir, ".lock"), os.O_RDWR|os.O_CREATE, 0o600)
	for deadline := time.Now().Add(10 * time.Second); err == nil && !filelock.Try(lock); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			err = errors.Join(fmt.Errorf("another rtid secure is at work in %s; let it end first", dir), lock.Close())
		}
	}
	return lock, err
}

// openFolder returns no CA for a folder that has no key of one.
func openFolder(dir string) (p *Policy, ca *tls.Certificate, written []string, err error) {
	if _, err := os.Stat(filepath.Join(dir, PolicyFile)); !errors.Is(err, fs.ErrNotExist) {
		if p, err = LoadPolicy(dir); err != nil {
			return nil, nil, nil, err
		}
		if pair, err := tls.LoadX509KeyPair(filepath.Join(dir, caFile), filepath.Join(dir, caKeyFile)); err == nil && p.CA == caFile {
			ca = &pair
		}
		return p, ca, nil, nil
	}
	for _, name := range []string{caFile, caKeyFile, serverFile, serverKeyFile} {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return nil, nil, nil, fmt.Errorf("%s exists, and would be overwritten; name another folder", filepath.Join(dir, name))
		}
	}
	certificate, key, err := certify(&x509.Certificate{
		Subject: pkix.Name{CommonName: "Tactus private CA " + rand.Text()[:8]},
		IsCA:    true, BasicConstraintsValid: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign,
	}, 10*year, nil)
	if err == nil {
		err = writePair(dir, caFile, caKeyFile, certificate, key)
	}
	if err != nil {
		return nil, nil, nil, err
	}
	pair, err := tls.X509KeyPair(certificate, key)
	p = &Policy{Version: version, identity: identity{caFile, serverFile, serverKeyFile}}
	return p, &pair, []string{caFile, caKeyFile}, err
}

func writePair(dir, certificateFile, keyFile string, certificate, key []byte) error {
	return errors.Join(writeSecret(filepath.Join(dir, certificateFile), certificate), writeSecret(filepath.Join(dir, keyFile), key))
}

// certifyServer keeps the hosts of the old certificate. A daemon is also a client of its peers.
func certifyServer(dir string, ca *tls.Certificate, hosts []string, old *tls.Config) error {
	hosts = append(hosts, "localhost", "127.0.0.1", "::1")
	if old != nil {
		leaf := old.Certificates[0].Leaf
		hosts = append(hosts, leaf.DNSNames...)
		for _, ip := range leaf.IPAddresses {
			hosts = append(hosts, ip.String())
		}
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: "Tactus server"},
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	for _, host := range slices.Compact(slices.Sorted(slices.Values(hosts))) {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	certificate, key, err := certify(template, 2*year, ca)
	if err != nil {
		return err
	}
	return writePair(dir, serverFile, serverKeyFile, certificate, key)
}

// issue writes a user's credentials as one file that needs no other.
func (p *Policy) issue(dir string, ca *tls.Certificate, user User) error {
	c, err := p.Add(user)
	if err != nil {
		return err
	}
	if p.CA != "" {
		text, err := readPEM(dir, "ca", p.CA)
		if c.CA = string(text); err != nil {
			return err
		}
	}
	if ca != nil { // so that mutual TLS can be turned on later
		certificate, key, err := certify(&x509.Certificate{
			Subject: pkix.Name{CommonName: user.Name}, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
		}, 2*year, ca)
		if c.Certificate, c.Key = string(certificate), string(key); err != nil {
			return err
		}
	}
	return c.Save(filepath.Join(dir, user.Name+CredentialsSuffix))
}

const year = 365 * 24 * time.Hour

// certify returns a new key and its certificate, in PEM. With no CA it signs itself.
func certify(template *x509.Certificate, life time.Duration, ca *tls.Certificate) (certificate, key []byte, err error) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	template.NotBefore, template.NotAfter = time.Now().Add(-24*time.Hour), time.Now().Add(life) // clocks differ
	template.KeyUsage |= x509.KeyUsageDigitalSignature
	parent, signer := template, any(private)
	if ca != nil {
		parent, signer = ca.Leaf, ca.PrivateKey
	}
	if certificate, err = x509.CreateCertificate(rand.Reader, template, parent, &private.PublicKey, signer); err != nil {
		return nil, nil, err
	}
	key, err = x509.MarshalPKCS8PrivateKey(private)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), err
}

// AnonymousTLS returns the settings of a server that has no certificate, for clients that want
// encryption and no proof of whom they speak to.
var AnonymousTLS = sync.OnceValue(func() *tls.Config {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "Tactus server"}, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		DNSNames: []string{"localhost"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1), net.IPv6loopback},
	}
	certificate, key, _ := certify(template, 10*year, nil) // after a fault, each handshake fails for want of one
	pair, _ := tls.X509KeyPair(certificate, key)
	return &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
})
