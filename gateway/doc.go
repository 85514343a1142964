// Package gateway federates programs that link nothing.
//
// A [Session] is one simulator's federate: it takes a [Request] and gives a
// [Reply]. The line protocol is those two as JSON, and a [Dialect] can put any
// other kind of line in its place. The transports carry the lines: [Converse] on
// any stream, [Exec] with a child, [Files], [Serve] on sockets and [ServeHTTP].
// docs/line-protocol.md is the reference.
package gateway
