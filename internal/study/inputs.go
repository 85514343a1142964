package study

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
)

// maxHashed is the size beyond which a file is known by its size and time alone.
const maxHashed = 256 << 20

// Input is a file on which a model's results may depend.
type Input struct {
	Name string // for the user; the same from any working directory
	Path string
	// A Fixed file is surely read and not written, as a program is. If it changes, the
	// study stops. Any other that changes during a study is taken for the model's output.
	Fixed bool
}

// watch has the inputs as they were when the study began.
type watch []*watched

type watched struct {
	Input
	info    os.FileInfo
	digest  string
	written bool
}

func watchInputs(inputs []Input) (watch, error) {
	var w watch
	for _, input := range inputs {
		info, digest, err := digestFile(input.Path)
		if err == nil {
			w = append(w, &watched{Input: input, info: info, digest: digest})
		} else if input.Fixed {
			return nil, fmt.Errorf("cannot read a file of the model: %w", err)
		}
	}
	return w, nil
}

// changed returns each fixed input that is not as it was, and each other one, once.
func (w watch) changed() (inputs []Input) {
	for _, f := range w {
		if f.written {
			continue
		}
		if info, err := os.Stat(f.Path); err == nil && info.Size() == f.info.Size() && info.ModTime().Equal(f.info.ModTime()) {
			continue
		}
		if info, digest, err := digestFile(f.Path); err == nil && digest == f.digest {
			f.info = info // it was only saved again
			continue
		}
		f.written = !f.Fixed
		inputs = append(inputs, f.Input)
	}
	return inputs
}

func digestFile(path string) (os.FileInfo, string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, "", err
	}
	if info.Size() > maxHashed || !info.Mode().IsRegular() {
		return info, fmt.Sprintf("%d bytes at %d", info.Size(), info.ModTime().UnixNano()), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return info, fmt.Sprintf("%x", hash.Sum(nil)), cmp.Or(err, file.Close())
}
