//go:build !linux

package federates

import (
	"io"
	"os"
)

func blocking(pipe *os.File) io.Reader { return pipe }
