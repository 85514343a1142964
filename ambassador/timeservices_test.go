package ambassador_test

import (
	"math"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
)

func TestTimeRefusals(t *testing.T) {
	s := newStage(t)
	a, holder := s.actor("a"), s.actor("holder")
	holder.regulate(10)
	s.fails(a.DisableTimeRegulation(s.ctx), ambassador.ErrTimeRegulationIsNotEnabled)
	s.fails(a.ModifyLookahead(s.ctx, 1), ambassador.ErrTimeRegulationIsNotEnabled)
	s.fails(errOf(a.QueryLookahead()), ambassador.ErrTimeRegulationIsNotEnabled)
	s.fails(a.DisableTimeConstrained(s.ctx), ambassador.ErrTimeConstrainedIsNotEnabled)
	s.fails(a.DisableAsynchronousDelivery(s.ctx), ambassador.ErrAsynchronousDeliveryAlreadyDisabled)
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		s.fails(a.EnableTimeRegulation(s.ctx, bad), ambassador.ErrInvalidLookahead)
		s.fails(holder.ModifyLookahead(s.ctx, bad), ambassador.ErrInvalidLookahead)
	}

	// A mode is pending until its callback has been evoked.
	s.ok(a.EnableTimeRegulation(s.ctx, 1))
	s.fails(a.TimeAdvanceRequest(s.ctx, 1), ambassador.ErrRequestForTimeRegulationPending)
	a.hears("regulating 0")
	s.fails(a.EnableTimeRegulation(s.ctx, 1), ambassador.ErrTimeRegulationAlreadyEnabled)
	s.ok(a.EnableTimeConstrained(s.ctx))
	s.fails(a.TimeAdvanceRequest(s.ctx, 1), ambassador.ErrRequestForTimeConstrainedPending)
	a.hears("constrained 0")
	s.fails(a.EnableTimeConstrained(s.ctx), ambassador.ErrTimeConstrainedAlreadyEnabled)

	s.ok(a.TimeAdvanceRequest(s.ctx, 5))
	s.fails(a.NextMessageRequest(s.ctx, 6), ambassador.ErrInTimeAdvancingState)
	s.fails(a.ModifyLookahead(s.ctx, 2), ambassador.ErrInTimeAdvancingState)
	s.equal(a.QueryLogicalTime(), 0.0)
	a.hears("grant 5")
	s.fails(a.TimeAdvanceRequest(s.ctx, 4), ambassador.ErrLogicalTimeAlreadyPassed)
	s.fails(a.NextMessageRequest(s.ctx, -1), ambassador.ErrLogicalTimeAlreadyPassed)
	s.fails(a.TimeAdvanceRequestAvailable(s.ctx, math.NaN()), ambassador.ErrInvalidLogicalTime, "NaN")
	s.ok(a.TimeAdvanceRequest(s.ctx, 6))
	a.hears("grant 6")
	s.equal(a.QueryLogicalTime(), 6.0)
}

func TestTheFourAdvances(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	a.regulate(5)
	b.constrain()
	for _, at := range []float64{8, 5, 7} {
		s.ok(errOf(a.SendInteractionAt(s.ctx, a.note, nil, nil, at)))
	}
	a.settle()

	// While a may still send at 5, only the Available forms get there.
	s.ok(b.NextMessageRequestAvailable(s.ctx, 9))
	b.hears("receive Note from=a t=5 TimeStamp/TimeStamp", "grant 5")
	s.ok(b.TimeAdvanceRequestAvailable(s.ctx, 5))
	b.hears("grant 5")
	s.ok(b.TimeAdvanceRequest(s.ctx, 5))
	b.hears()
	s.ok(a.TimeAdvanceRequest(s.ctx, 2))
	a.hears("grant 2")
	b.hears("grant 5")

	s.ok(b.NextMessageRequest(s.ctx, 9))
	b.hears()
	s.ok(a.TimeAdvanceRequest(s.ctx, 10))
	b.hears("receive Note from=a t=7 TimeStamp/TimeStamp", "grant 7")
	s.ok(b.TimeAdvanceRequest(s.ctx, 9))
	b.hears("receive Note from=a t=8 TimeStamp/TimeStamp", "grant 9")

	s.ok(b.NextMessageRequest(s.ctx, math.Inf(1)))
	a.hears("grant 10")
	b.hears()
	s.ok(a.DisableTimeRegulation(s.ctx))
	s.ok(b.Evoke(s.ctx))
	s.equal(b.QueryLogicalTime(), math.MaxFloat64)
}

func TestTimeQueries(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	type answer struct {
		Time    float64
		Defined bool
	}
	asked := func(t float64, defined bool, err error) answer { s.ok(err); return answer{t, defined} }
	b.constrain()
	s.equal(asked(b.QueryGALT(s.ctx)), answer{})
	s.equal(asked(b.QueryLITS(s.ctx)), answer{})

	a.regulate(3)
	s.ok(errOf(a.SendInteractionAt(s.ctx, a.note, nil, nil, 4)))
	s.ok(a.ModifyLookahead(s.ctx, 6))
	s.equal(asked(b.QueryGALT(s.ctx)), answer{6, true})
	s.equal(asked(b.QueryLITS(s.ctx)), answer{4, true})

	s.ok(a.ModifyLookahead(s.ctx, 1))
	s.ok(a.TimeAdvanceRequest(s.ctx, 2))
	a.hears("grant 2")
	lookahead, err := a.QueryLookahead()
	s.ok(err)
	s.equal(lookahead, 4.0) // it has promised to send nothing before 6

	s.ok(b.DisableTimeConstrained(s.ctx))
	b.hears("receive Note from=a t=4 TimeStamp/Receive")
}

func TestAsynchronousDelivery(t *testing.T) {
	s := newStage(t)
	a, b := s.notePair()
	b.constrain()
	send := func(tag string) {
		s.ok(a.SendInteraction(s.ctx, a.note, nil, []byte(tag)))
		a.settle()
	}
	send("1")
	b.hears()
	s.ok(b.EnableAsynchronousDelivery(s.ctx))
	s.fails(b.EnableAsynchronousDelivery(s.ctx), ambassador.ErrAsynchronousDeliveryAlreadyEnabled)
	b.hears("receive Note from=a tag=1")
	s.ok(b.DisableAsynchronousDelivery(s.ctx))
	send("2")
	b.hears()
	s.ok(b.TimeAdvanceRequest(s.ctx, 1))
	b.hears("receive Note from=a tag=2", "grant 1")
}

// A grant that needs no word from the RTI must still reach those who wait for it.
func TestLastAdvanceIsReported(t *testing.T) {
	s := newStage(t)
	a, b := s.actor("a"), s.actor("b")
	a.regulate(1)
	b.constrain()
	for to := 1.0; to <= 5; to++ {
		s.ok(a.TimeAdvanceRequest(s.ctx, to))
		s.ok(a.Evoke(s.ctx))
	}
	s.ok(b.TimeAdvanceRequest(s.ctx, 5.5))
	b.hears("grant 5.5")
}
