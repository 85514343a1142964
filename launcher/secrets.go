package launcher

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti"
)

const secretsPrefix = "tactus-run-"

// admit gives each federate credentials of its own, in a new folder that only this user
// can read. Only their paths are ever passed on or shown.
func (r *run) admit(server *rti.Server) (err error) {
	if r.secrets, err = os.MkdirTemp("", secretsPrefix); err != nil {
		return secretsError(err)
	}
	if r.secrets, err = filepath.Abs(r.secrets); err != nil { // federates run in another folder
		return secretsError(err)
	}
	for i, m := range r.members {
		m.credentials = filepath.Join(r.secrets, fmt.Sprint(i+1, ".credentials.json"))
		if err := server.Admit(r.file.Federation, m.Name, m.credentials); err != nil {
			return secretsError(err)
		}
		if !m.served() && (m.External || len(m.Command) > 0) {
			if m.fedpro, err = server.AdmitFedPro(r.file.Federation, m.Name); err != nil {
				return err
			}
		}
	}
	if o := r.options; o.HTTP != "" && o.Security == "" && !o.Insecure {
		r.operator = filepath.Join(r.secrets, operatorFile(server.HTTPAddr()))
		return secretsError(server.AdmitOperator(r.operator))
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

func (r *run) forgetSecrets() error { return secretsError(os.RemoveAll(r.secrets)) }

func secretsError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the run's secrets in the temporary folder: %w; set TMPDIR to one that you can write to", err)
}
