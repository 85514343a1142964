//go:build !linux

package direct

import "io"

func newStream(any) io.ReadWriter { return nil }
