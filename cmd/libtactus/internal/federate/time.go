package federate

import (
	"encoding/json"
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
	"github.com/tactus-rti/tactus/gateway"
)

// NoTime stands for an absent time. It is far from -1, so that a slip in a
// model's arithmetic is refused, and not sent in receive order.
const NoTime = -2147483647

// Time returns a caller's time as the gateway takes it.
func Time[T float64 | int64](t T) json.Number {
	if n, integer := any(t).(int64); t == NoTime {
		return ""
	} else if integer || t == 0 { // minus zero too
		return json.Number(strconv.FormatInt(n, 10))
	}
	return values.Number(float64(t))
}

// Advance carries out a next or an advance, and fills the mailbox.
func Advance[T float64 | int64](f *Federate, op string, t T, available bool) (granted T, done bool, err error) {
	if op == "advance" && t == NoTime && f.joined.Step == "" {
		return 0, false, fault.Exception(ambassador.ErrInvalidLogicalTime, "an advance needs a time, unless the federation file gives the federate a step")
	}
	_, integer := any(t).(int64)
	if integer {
		if err := f.checkIntegerTime(); err != nil {
			return 0, false, err
		}
	}
	reply, err := f.do(gateway.Request{Op: op, Time: Time(t), Available: available})
	if err != nil {
		return 0, false, err
	}
	f.now = reply.Time
	f.receive(f.session.Model(), reply.Events)
	if integer {
		n, err := reply.Time.Int64()
		return T(n), reply.Done, err
	}
	x, err := reply.Time.Float64()
	return T(x), reply.Done, err
}

// checkIntegerTime comes before a request, as a grant with a fraction could be
// neither returned nor taken back.
func (f *Federate) checkIntegerTime() error {
	if f.isJoined() && f.session.TimeType() != ambassador.HLAinteger64Time {
		return fault.New(fault.WrongType, "the federation's time is a float; use the call without _int64")
	}
	return nil
}
