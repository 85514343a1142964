package fedprofront

import (
	"encoding/binary"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
)

// passwordSetting carries credentials for a client that has no argument for them.
const passwordSetting = "tactus.password"

func (s *session) connect(seq sequence) error {
	c := &s.call
	if s.connected {
		return fedpro.AlreadyConnected.With("the federate has connected already")
	}
	s.party.Evolved = c.Setting("API.version") == "IEEE 1516-2010"
	user, err := s.authenticate()
	if err != nil {
		s.front.Log.Warn("a Federate Protocol client is not let in", "from", s.address, "reason", err)
		return err
	}
	s.connected, s.user = true, user
	s.respond(seq, c.Number, &wire.Message{Flags: wire.Yes.If(c.Setting(passwordSetting) != "")})
	return nil
}

func (s *session) disconnect(seq sequence) error {
	if s.joined != nil {
		return fedpro.FederateIsExecutionMember.With("the federate is still joined; resign first")
	}
	if s.connected {
		s.connected, s.user, s.disconnected = false, nil, time.Now()
	}
	s.respond(seq, s.call.Number, &wire.Message{})
	return nil
}

func (s *session) authenticate() (*access.User, error) {
	if s.vouched {
		return s.guest.User, nil
	}
	password, refusal := s.call.Setting(passwordSetting), core.Unauthorized
	if shown := s.call.Credentials; shown != nil && shown.Type != "" && shown.Type != "HLAnoCredentials" {
		password, refusal = passwordOf(shown), fedpro.InvalidCredentials
	}
	name, secret, _ := strings.Cut(password, ":")
	if user, known := s.front.Policy.Authenticate(name, secret); known {
		return user, nil
	}
	return nil, refusal.With("give USER:SECRET of your credentials, as an HLAplainTextPassword or as the setting %s", passwordSetting)
}

// passwordOf returns "" for credentials of any other type.
func passwordOf(c *fedpro.Credentials) string {
	if c.Type != "HLAplainTextPassword" || len(c.Data) < 4 || uint64(len(c.Data)) != 4+2*uint64(binary.BigEndian.Uint32(c.Data)) {
		return ""
	}
	var units []uint16
	for rest := c.Data[4:]; len(rest) > 0; rest = rest[2:] {
		units = append(units, binary.BigEndian.Uint16(rest))
	}
	return string(utf16.Decode(units))
}
