package access

import (
	"net"
	"testing"
)

func TestSameUserKnowsAnOpenSocketAndNotAClosedOne(t *testing.T) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = l.Close() }()
	client, err := net.Dial("tcp", l.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	server, err := l.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = server.Close() }()
	if same, known := SameUser(server); !same || !known {
		t.Errorf("for its own socket it gave %t, %t", same, known)
	}
	_ = client.Close() // whoever's it was, the table now shows it as root's
	if same, known := SameUser(server); same || !known {
		t.Errorf("for a closed socket it gave %t, %t", same, known)
	}
}
