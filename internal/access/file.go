// Package access decides who may reach a daemon or a gateway, and holds what a client
// needs to get in. docs/operating.md describes its two files.
package access

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tactus-rti/tactus/internal/textfile"
)

// version is that of both files.
const version = 1

const maxFile = 4 << 20

// readJSON never quotes the file, as that holds secrets.
func readJSON(path string, into any) error {
	data, err := readFile(path)
	if err == nil {
		data, err = textfile.Decode(data)
	}
	if err != nil {
		return err
	}
	var head struct{ Version int }
	err = json.Unmarshal(data, &head)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON", 1+bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n")))
	}
	if head.Version != version {
		return fmt.Errorf(`it has "version": %d, and this release reads %d`, head.Version, version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields() // a misspelt limit must not pass for none
	err = decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the key %q needs a value of type %v", wrong.Field, wrong.Type)
	}
	return err
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxFile))
	return data, withoutPath(err)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// writeSecret replaces a file whole, with one that only its owner can read.
func writeSecret(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".new-")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

func writeJSON(path string, v any) error {
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		return err
	}
	return writeSecret(path, append(data, '\n'))
}

// identity is the TLS part of either file. Each value is PEM text, or the path of a
// PEM file as seen from the file's folder.
type identity struct {
	CA          string `json:"ca,omitempty"` // that the other end's certificate must come from
	Certificate string `json:"certificate,omitempty"`
	Key         string `json:"key,omitempty"`
}

func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

func readPEM(dir, key, value string) ([]byte, error) {
	if strings.Contains(value, "-----") {
		return []byte(value), nil
	}
	data, err := readFile(resolve(dir, value))
	if err != nil {
		return nil, fmt.Errorf("cannot read the file that %q names: %w", key, err)
	}
	return data, nil
}

// load returns nil if the identity is empty.
func (id identity) load(dir string) (*tls.Config, error) {
	if id == (identity{}) {
		return nil, nil
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if id.CA != "" {
		text, err := readPEM(dir, "ca", id.CA)
		if config.RootCAs = x509.NewCertPool(); err != nil {
			return nil, err
		} else if !config.RootCAs.AppendCertsFromPEM(text) {
			return nil, errors.New(`"ca" holds no certificate in PEM`)
		}
	}
	if (id.Certificate == "") != (id.Key == "") {
		return nil, errors.New(`"certificate" and "key" go together`)
	}
	if id.Certificate != "" {
		certificate, certificateErr := readPEM(dir, "certificate", id.Certificate)
		key, keyErr := readPEM(dir, "key", id.Key)
		if err := errors.Join(certificateErr, keyErr); err != nil {
			return nil, err
		}
		pair, err := tls.X509KeyPair(certificate, key)
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}
