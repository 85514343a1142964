package rti

import (
	"errors"
	"net"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti/internal/fedprofront"
)

func (s *Server) listenForProtocol(address string, guest *fedprofront.Guest) (string, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return "", listenError("the Federate Protocol", address, err)
	}
	s.protocol.Listen(listener, guest)
	return listener.Addr().String(), nil
}

// FedProAddr returns the HOST:PORT of the Federate Protocol, or "" if that is not served.
func (s *Server) FedProAddr() string { return s.protocolAddr }

// AdmitFedPro is [Server.Admit] for a program that speaks the Federate Protocol, and cannot be
// changed to show credentials. It returns a loopback HOST:PORT that is for that federate alone,
// which gets its name if it joins without one.
//
// On Linux the port lets in the processes of this user. Elsewhere it cannot tell whose they are,
// and asks for credentials unless the options say Insecure.
func (s *Server) AdmitFedPro(federation, federate string) (address string, err error) {
	if s.private == nil {
		return "", errors.New("only a private RTI gives a federate a port of its own")
	}
	user := &access.User{Name: "guest", Federations: []string{federation}, Federates: []string{federate}}
	return s.listenForProtocol("127.0.0.1:0", &fedprofront.Guest{User: user, Name: federate, Trusted: s.insecure})
}
