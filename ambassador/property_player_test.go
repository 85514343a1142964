package ambassador_test

import (
	"context"
	"errors"
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/oracle"
	"github.com/tactus-rti/tactus/omt"
)

// schedulePlayer is one federate of a schedule.
type schedulePlayer[T ambassador.Time] struct {
	*ambassador.Federate[T]
	topics []omt.InteractionClassHandle
	events []oracle.Event
}

func (p *schedulePlayer[T]) join(ctx context.Context, conn *ambassador.Conn, federation string, s *oracle.Step, horizon bool) (err error) {
	record := func(kind oracle.Kind) func(T) {
		return func(t T) { p.events = append(p.events, oracle.Event{To: s.Who, Kind: kind, Time: oracle.Ticks(t)}) }
	}
	p.Federate, err = ambassador.JoinFederationExecution(ctx, conn, ambassador.Membership{Federation: federation, Name: s.Name},
		ambassador.Callbacks[T]{
			TimeAdvanceGrant:       record(oracle.Grant),
			TimeRegulationEnabled:  record(oracle.Regulating),
			TimeConstrainedEnabled: record(oracle.Constrained),
			ReceiveInteraction: func(_ omt.InteractionClassHandle, _ []ambassador.ParameterValue, e ambassador.Envelope[T]) {
				record([]oracle.Kind{omt.Receive: oracle.Unordered, omt.Timestamp: oracle.Ordered}[e.ReceivedOrder])(e.Time)
				p.events[len(p.events)-1].Message, _ = strconv.Atoi(string(e.Tag))
			},
		})
	if err != nil {
		return err
	}
	if !horizon {
		p.IgnoreHorizon()
	}
	for topic := range oracle.Topics {
		class, err := p.Model().InteractionClass("T" + strconv.Itoa(topic))
		if err != nil {
			return err
		}
		if err := p.PublishInteractionClass(ctx, class.Handle); err != nil {
			return err
		}
		p.topics = append(p.topics, class.Handle)
	}
	return nil
}

// call takes the step with the given index.
func (p *schedulePlayer[T]) call(ctx context.Context, s *oracle.Step, index int) (answer oracle.Answer, err error) {
	t, class, tag := oracle.Real[T](s.Time), p.topics[s.Topic], []byte(strconv.Itoa(index))
	timed := map[oracle.Op]func(context.Context, T) error{
		oracle.TAR: p.TimeAdvanceRequest, oracle.TARA: p.TimeAdvanceRequestAvailable,
		oracle.NMR: p.NextMessageRequest, oracle.NMRA: p.NextMessageRequestAvailable,
		oracle.EnableRegulation: p.EnableTimeRegulation, oracle.ModifyLookahead: p.ModifyLookahead,
	}
	plain := map[oracle.Op]func(context.Context) error{
		oracle.DisableRegulation: p.DisableTimeRegulation,
		oracle.EnableConstraint:  p.EnableTimeConstrained, oracle.DisableConstraint: p.DisableTimeConstrained,
		oracle.EnableAsync: p.EnableAsynchronousDelivery, oracle.DisableAsync: p.DisableAsynchronousDelivery,
	}
	switch s.Op {
	case oracle.Resign:
		err = p.ResignFederationExecution(ctx, ambassador.NoAction)
	case oracle.Subscribe:
		err = p.SubscribeInteractionClass(ctx, class)
	case oracle.Unsubscribe:
		err = p.UnsubscribeInteractionClass(ctx, class)
	case oracle.Send:
		err = p.SendInteraction(ctx, class, nil, tag)
	case oracle.SendAt:
		_, err = p.SendInteractionAt(ctx, class, nil, tag, t)
	case oracle.QueryGALT:
		t, answer.Defined, err = p.QueryGALT(ctx)
	case oracle.QueryLITS:
		t, answer.Defined, err = p.QueryLITS(ctx)
	case oracle.QueryLookahead:
		t, err = p.QueryLookahead()
		answer.Defined = err == nil
	default:
		if call := timed[s.Op]; call != nil {
			err = call(ctx, t)
		} else {
			err = plain[s.Op](ctx)
		}
	}
	if answer.Defined {
		answer.Time = oracle.Ticks(t)
	}
	if refusal, ok := errors.AsType[*ambassador.Error](err); ok {
		return oracle.Answer{Exception: string(refusal.Exception)}, nil
	}
	return answer, err
}

// await evokes callbacks until the federate has had n in all.
func (p *schedulePlayer[T]) await(ctx context.Context, n int) error {
	for len(p.events) < n {
		if err := p.Evoke(ctx); err != nil {
			return err
		}
	}
	return nil
}

// catchUp returns once the RTI has all that the federate did, and the federate
// has evoked all that the RTI had for it by then.
func (p *schedulePlayer[T]) catchUp(ctx context.Context) error {
	if _, _, err := p.QueryGALT(ctx); err != nil {
		return err
	}
	return p.EvokeArrived(ctx)
}
