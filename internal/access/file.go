// Package access decides who may reach a daemon or a gateway, and holds what a client
// needs to get in. docs/operating.md describes its two files.
package access

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/tactus-rti/tactus/internal/atomicfile"
	"github.com/tactus-rti/tactus/internal/textfile"
)

// version is that of both files.
const version = 1

const maxFile = 4 << 20

// readJSON never quotes the file, as that holds secrets.
func readJSON(path string, into any) error {
	data, err := readText(path)
	if err != nil {
		return err
	}
	var head struct{ Version any }
	err = json.Unmarshal(data, &head)
	switch syntax, malformed := errors.AsType[*json.SyntaxError](err); {
	case len(bytes.TrimSpace(data)) == 0:
		return errors.New("it is empty")
	case malformed:
		return fmt.Errorf("line %d is not valid JSON", lineAt(data, syntax.Offset))
	case head.Version != float64(version):
		return fmt.Errorf(`this release reads only a JSON object with "version": %d`, version)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	if err := checkValue(decoder); err != nil {
		return fmt.Errorf("line %d: %w", lineAt(data, decoder.InputOffset()), err)
	}
	decoder = json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields() // a misspelt limit must not pass for none
	err = decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]
		return fmt.Errorf("line %d: the key %q needs %s", lineAt(data, wrong.Offset), key, cmp.Or(kinds[wrong.Type.Kind()], "an object"))
	} else if err != nil {
		return errors.New(strings.Replace(err.Error(), "json: unknown field", "it has the unknown key", 1))
	}
	return nil
}

var kinds = map[reflect.Kind]string{
	reflect.String: "text in quotes", reflect.Bool: "true or false", reflect.Int: "a whole number", reflect.Slice: "a list in [ ]",
}

func lineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:max(offset-1, 0)], []byte("\n"))
}

// checkValue refuses what encoding/json would pass in silence, and could lift a limit:
// a null, and a key that comes twice.
func checkValue(decoder *json.Decoder) error {
	token, err := decoder.Token()
	if token == nil {
		return cmp.Or(err, errors.New("null is not a value here: give one, or leave the key out"))
	}
	if _, nested := token.(json.Delim); !nested {
		return nil
	}
	for seen := map[string]bool{}; decoder.More(); {
		if token == json.Delim('{') {
			key, _ := decoder.Token() // the syntax has been checked
			folded := strings.ToLower(fmt.Sprint(key))
			if seen[folded] {
				return fmt.Errorf("the key %.40q comes twice", key)
			}
			seen[folded] = true
		}
		if err := checkValue(decoder); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}

func readText(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer func() { _ = file.Close() }()
	switch data, err := io.ReadAll(io.LimitReader(file, maxFile+1)); {
	case err != nil:
		return nil, withoutPath(err)
	case len(data) > maxFile:
		return nil, fmt.Errorf("it is over the limit of %d MiB", maxFile>>20)
	default:
		return textfile.Decode(data)
	}
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// writeSecret replaces a file whole, with one that only its owner can read.
func writeSecret(path string, data []byte) error { return atomicfile.Write(path, data, 0o600) }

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
	data, err := readText(resolve(dir, value))
	if err != nil {
		return nil, fmt.Errorf("cannot read the PEM file that %q names: %w", key, err)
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
			return nil, fmt.Errorf(`"certificate" and "key" must be a pair in PEM, with no passphrase (%w)`, err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}
