package launcher

import (
	"crypto/rand"
	"fmt"
	"html"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
)

const secretsPrefix = "tactus-run-"

// admission is how a federate gets in. It serves for every run of a site.
type admission struct {
	credentials string // their path
	fedpro      string // the HOST:PORT of the Federate Protocol, for a program that links a library
}

// makeSecrets makes a new folder that only this user can read, with the operator's credentials
// if the HTTP routes need those. Only the paths of secrets are ever passed on or shown.
func (s *site) makeSecrets() (err error) {
	if s.secrets, err = os.MkdirTemp("", secretsPrefix); err != nil {
		return err
	}
	if s.secrets, err = filepath.Abs(s.secrets); err != nil || !s.guarded { // federates run in another folder
		return err
	}
	s.operator = filepath.Join(s.secrets, operatorFile(s.server.HTTPAddr()))
	if err := s.server.AdmitOperator(s.operator); err != nil {
		return err
	}
	operator, err := access.LoadCredentials(s.operator)
	if err != nil {
		return err
	}
	// A browser sends a fragment to nobody, and the console takes it out of the address.
	target := html.EscapeString(s.server.HTTPURL() + "/#secret=" + operator.Secret)
	return os.WriteFile(s.consoleFile(), fmt.Appendf(nil, consolePage, target), 0o600)
}

const consolePage = `<!doctype html>
<meta charset="utf-8"><meta http-equiv="refresh" content="0;url=%[1]s">
<title>Tactus</title><a href="%[1]s">Open the console</a>
`

// consoleFile is a page that leads to the console, and gives it the operator's secret.
func (s *site) consoleFile() string { return filepath.Join(s.secrets, "console.html") }

// admit gives each federate credentials of its own.
func (r *run) admit() (err error) {
	for i, m := range r.members {
		if i < len(r.admitted) {
			m.admission = r.admitted[i]
			continue
		}
		m.credentials = filepath.Join(r.secrets, fmt.Sprint(i+1, ".credentials.json"))
		if err := r.server.Admit(r.file.Federation, m.Name, m.credentials); err != nil {
			return secretsError(err)
		}
		if !m.served() && (m.External || len(m.Command) > 0) {
			if m.fedpro, err = r.server.AdmitFedPro(r.file.Federation, m.Name); err != nil {
				return err
			}
		}
		r.admitted = append(r.admitted, m.admission)
	}
	return nil
}

func operatorFile(address string) string {
	_, port, _ := net.SplitHostPort(address)
	return "operator-" + port + access.CredentialsSuffix
}

// OperatorCredentials returns the path of the credentials for the HTTP routes of this
// user's run at address, which is HOST:PORT or a URL. It is empty if there is no such run.
func OperatorCredentials(address string) (path string) {
	address, _, _ = strings.Cut(strings.TrimPrefix(address, "http://"), "/")
	if !access.IsLoopback(address) {
		return ""
	}
	folders, _ := fs.Glob(os.DirFS(os.TempDir()), secretsPrefix+"*")
	var newest time.Time // a run that was killed has left its folder behind
	for _, folder := range folders {
		file := filepath.Join(os.TempDir(), folder, operatorFile(address))
		if info, err := os.Lstat(file); err == nil && info.Mode().IsRegular() && info.ModTime().After(newest) {
			path, newest = file, info.ModTime()
		}
	}
	return path
}

// openSession names the one session of an HTTP federate's web service. That name is its secret.
func (m *member) openSession(address string) (session string, err error) {
	session = rand.Text()
	m.gatewayURL = "http://" + address + "/sessions/" + session
	if m.External {
		err = os.WriteFile(m.gatewayFile(), []byte(m.gatewayURL+"\n"), 0o600)
	}
	return session, secretsError(err)
}

// gatewayFile holds the address for an external federate, whose instructions must not.
func (m *member) gatewayFile() string { return m.credentials + ".url" }

func secretsError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the run's secrets in the temporary folder: %w; set TMPDIR to one that you can write to", err)
}
