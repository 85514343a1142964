package ambassador_test

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/tactus-rti/tactus/ambassador"
)

const clashingPosition = `<attribute><name>position</name><dataType>HLAoctet</dataType></attribute>`

func TestCreateListDestroy(t *testing.T) {
	s := newStage(t)
	conn := s.connect(s.server.URL())
	lists := func(want ...ambassador.FederationExecution) {
		t.Helper()
		got, err := conn.ListFederationExecutions(s.ctx)
		s.ok(err)
		s.equal(got, want)
	}
	lists()
	s.ok(conn.CreateFederationExecution(s.ctx, "zoo", ambassador.HLAinteger64Time))
	a := s.actor("a")
	depot := ambassador.FederationExecution{Name: "depot", TimeType: ambassador.HLAfloat64Time}
	zoo := ambassador.FederationExecution{Name: "zoo", TimeType: ambassador.HLAinteger64Time}
	lists(depot, zoo)

	s.fails(conn.CreateFederationExecution(s.ctx, "zoo", ambassador.HLAfloat64Time), ambassador.ErrFederationExecutionAlreadyExists, "zoo")
	s.fails(conn.CreateFederationExecution(s.ctx, "x", "Sundial"), ambassador.ErrCouldNotCreateLogicalTimeFactory, "Sundial")
	s.fails(conn.CreateFederationExecution(s.ctx, "x", ambassador.HLAfloat64Time, s.fom[0], s.vehicles("clash.xml", clashingPosition)),
		ambassador.ErrInconsistentFOM, "clash.xml", "position")
	s.fails(conn.DestroyFederationExecution(s.ctx, "x"), ambassador.ErrFederationExecutionDoesNotExist)
	s.fails(conn.DestroyFederationExecution(s.ctx, "depot"), ambassador.ErrFederatesCurrentlyJoined)

	s.ok(a.ResignFederationExecution(s.ctx, ambassador.NoAction))
	lists(depot, zoo) // it outlives its federates
	s.ok(conn.DestroyFederationExecution(s.ctx, "depot"))
	lists(zoo)
}

func TestRefusalIsAnErrorWithItsException(t *testing.T) {
	s := newStage(t)
	err := s.connect(s.server.URL()).DestroyFederationExecution(s.ctx, "x")
	refusal, ok := errors.AsType[*ambassador.Error](err)
	if !ok {
		t.Fatalf("got %T, want *Error", err)
	}
	s.equal(refusal.Exception, ambassador.ErrFederationExecutionDoesNotExist)
	s.equal(err.Error(), refusal.Exception.Error()+": "+refusal.Message)
	s.equal(errors.Is(err, ambassador.ErrNotConnected), false)
}

func TestClosedConnRefusesCalls(t *testing.T) {
	s := newStage(t)
	a := s.actor("a")
	evoked := s.beside(func() error { return a.Evoke(s.ctx) })
	s.ok(a.conn.Close())
	s.fails(evoked(), ambassador.ErrNotConnected, "closed")
	s.fails(a.TimeAdvanceRequest(s.ctx, 1), ambassador.ErrNotConnected)
	s.fails(errOf(a.conn.ListFederationExecutions(s.ctx)), ambassador.ErrNotConnected)
}

// listen returns the address of a listener that serves one connection.
func (s *stage) listen(serve func(net.Conn)) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.ok(err)
	wait := s.beside(func() error {
		conn, err := listener.Accept()
		if err != nil {
			return err
		}
		serve(conn)
		_, _ = io.Copy(io.Discard, conn) // until the other end closes
		return conn.Close()
	})
	s.Cleanup(func() { s.ok(errors.Join(listener.Close(), wait())) })
	return listener.Addr().String()
}

func TestWrongAddressFailsAtOnce(t *testing.T) {
	s := newStage(t)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.ok(err)
	other := s.listen(func(conn net.Conn) { _, _ = io.WriteString(conn, "220 not NATS\r\n") })
	s.ok(listener.Close())

	ctx, cancel := context.WithTimeout(s.ctx, 2*time.Second) // less than any timeout of its own
	defer cancel()
	for _, address := range []string{listener.Addr().String(), other} {
		_, err := ambassador.Join(ctx, floatConfig{RTI: "nats://me:swordfish@" + address, Federation: "depot"})
		s.fails(err, ambassador.ErrConnectionFailed, address, "rtid serve")
		if strings.Contains(err.Error(), "swordfish") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
}

func TestContextEndsConnectToSilentListener(t *testing.T) {
	s := newStage(t)
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	address := s.listen(func(net.Conn) { cancel() })
	defer func(usual time.Duration) { *ambassador.ConnectTimeout = usual }(*ambassador.ConnectTimeout)
	*ambassador.ConnectTimeout = time.Hour
	s.fails(errOf(ambassador.Connect(ctx, "nats://"+address)), context.Canceled)

	*ambassador.ConnectTimeout = 50 * time.Millisecond
	s.fails(errOf(ambassador.Connect(s.ctx, "nats://"+address)), ambassador.ErrConnectionFailed, "not of its --http")
}

func TestNATSWithoutRTI(t *testing.T) {
	s := newStage(t)
	bare, err := server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true})
	s.ok(err)
	bare.Start()
	defer bare.WaitForShutdown()
	defer bare.Shutdown()
	_, err = ambassador.Join(s.ctx, floatConfig{RTI: bare.ClientURL(), Federation: "depot"})
	s.fails(err, ambassador.ErrConnectionFailed, "no RTI behind it")
}
