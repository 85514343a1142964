// Package savefile is the stored form of a federation's save.
//
// A file is the line "TACTUS SAVE", a version (4 bytes, big-endian), the SHA-256 of the
// rest, and then a [Save] in msgpack, compressed with gzip.
package savefile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"
)

const (
	magic   = "TACTUS SAVE\n"
	version = 1
	header  = len(magic) + 4 + sha256.Size
)

// Encode returns the file for a save.
func Encode(s *Save) ([]byte, error) {
	file := bytes.NewBuffer(make([]byte, header))
	compressor, _ := gzip.NewWriterLevel(file, gzip.BestSpeed) // the level is valid
	encoder := msgpack.NewEncoder(compressor)
	encoder.SetOmitEmpty(true)
	encoder.UseCompactInts(true)
	if err := cmp.Or(encoder.Encode(s), compressor.Close()); err != nil {
		return nil, err
	}
	data := file.Bytes()
	sum := sha256.Sum256(data[header:])
	copy(data, append(binary.BigEndian.AppendUint32([]byte(magic), version), sum[:]...))
	return data, nil
}

// Decode returns the save in a file that is whole.
func Decode(data []byte) (*Save, error) {
	if len(data) < header || !bytes.HasPrefix(data, []byte(magic)) {
		return nil, errors.New("it is not a Tactus save, or its beginning is damaged")
	}
	if v := binary.BigEndian.Uint32(data[len(magic):]); v != version {
		return nil, fmt.Errorf("it has format version %d, and this release reads up to version %d; it is damaged, or needs a later release", v, version)
	}
	if sum := sha256.Sum256(data[header:]); !bytes.Equal(sum[:], data[header-sha256.Size:header]) {
		return nil, errors.New("it is damaged: its checksum does not match")
	}
	var s Save
	body, err := gzip.NewReader(bytes.NewReader(data[header:]))
	if err == nil {
		err = msgpack.NewDecoder(body).Decode(&s)
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return &s, nil
}
