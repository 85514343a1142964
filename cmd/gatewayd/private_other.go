//go:build !unix

package main

import "net"

// listenPrivately leaves it to the folder's permissions to say who may connect.
func listenPrivately(path string) (net.Listener, error) { return net.Listen("unix", path) }
