//go:build !unix

package gateway

import "io"

// hungUp cannot tell here, so a dead simulator resigns when its wait ends.
func hungUp(io.Writer, bool) bool { return false }
