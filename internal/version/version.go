// Package version says which release a program is.
package version

import "runtime/debug"

// String returns the module's version, which the Go tool derives from the tag or commit.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
