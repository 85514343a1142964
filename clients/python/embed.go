// Package python holds the Python client, for programs that write it out.
package python

import _ "embed" // for Client

// Client is the text of tactus.py.
//
//go:embed tactus.py
var Client string
