package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// asPlayer is the role of a federate in the tests of faults.
const asPlayer = "as-player"

const playerFOM = `<objectModel>
<objects><objectClass name="HLAobjectRoot"><objectClass name="Crate"><attribute name="n" dataType="HLAinteger64BE"/></objectClass></objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot"><interactionClass name="Parcel" order="TimeStamp">
<parameter name="n" dataType="HLAinteger64BE"/><parameter name="data" dataType="HLAopaqueData"/>
</interactionClass></interactionClass></interactions></objectModel>`

// parcel has data that shows its number throughout.
type parcel struct {
	N    int64
	Data []byte
}

const parcelSize = 64 << 10

func parcelOf(n int64, size int) parcel {
	return parcel{n, bytes.Repeat(binary.BigEndian.AppendUint64(nil, uint64(n)), size/8)}
}

type player struct {
	*ambassador.Mailbox[float64]
	ctx     context.Context
	modules []*omt.Module
	pause   time.Duration // after each parcel that it takes
}

// playerMain takes the steps in its arguments, each a word or word=value, and logs each first.
func playerMain(steps []string) int {
	module, err := omt.Parse("player.xml", []byte(playerFOM))
	p := &player{ctx: context.Background(), modules: []*omt.Module{module}}
	for i := 0; err == nil && i < len(steps); i++ {
		word, value, _ := strings.Cut(steps[i], "=")
		n, _ := strconv.Atoi(value) // not every value is a number
		fmt.Fprintln(os.Stderr, "step", word)
		err = p.step(word, value, n)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

func (p *player) step(word, value string, n int) (err error) {
	var messages []ambassador.Message[float64]
	switch word {
	case "join", "join-untimed": // n is how many federates to wait for
		classes, untimed := []string{"Parcel", "Crate"}, word != "join"
		p.Mailbox, err = ambassador.Join(p.ctx, ambassador.Config[float64]{
			FOM: p.modules, Lookahead: 1, Unregulated: untimed, Unconstrained: untimed, Federates: n, Publish: classes, Subscribe: classes,
		})
	case "register":
		err = p.Register(p.ctx, "Crate", value)
	case "send":
		err = p.SendAt(p.ctx, "Parcel", parcelOf(int64(n), 8), float64(n))
	case "advance":
		if _, messages, err = p.Advance(p.ctx, float64(n)); err == nil {
			defer fmt.Println("granted", n)
		}
	case "poll":
		messages, err = p.Poll(p.ctx, time.Hour)
	case "sync":
		err = p.Sync(p.ctx, value)
	case "stream":
		err = p.stream(n)
	case "pause":
		p.pause, err = time.ParseDuration(value)
	case "take":
		err = p.take()
	case "phold":
		err = p.phold(n)
	case "crowd-sends", "crowd-listens":
		err = p.crowd(value, word == "crowd-sends")
	case "list":
		err = p.list(value)
	case "hold":
		err = hold(value)
	case "resign":
		err = p.Resign(p.ctx)
	default:
		err = fmt.Errorf("no step is called %q", word)
	}
	for _, m := range messages {
		fmt.Println(m.Kind, cmp.Or(m.Object, m.Class), "from", m.From, "at", m.Time)
	}
	return err
}

// stream sends up to so many parcels in receive order, and prints how many were accepted.
// Then it sends one with no data, as soon as that is accepted.
func (p *player) stream(count int) (err error) {
	sent := 0
	for ; sent < count; sent++ {
		if err = p.Send(p.ctx, "Parcel", parcelOf(int64(sent), parcelSize)); err != nil {
			fmt.Fprintln(os.Stderr, "refused:", err)
			break
		}
	}
	fmt.Println(sent, "parcels")
	for poll := time.Tick(pollInterval); ; <-poll {
		if err = p.Send(p.ctx, "Parcel", parcel{N: -1, Data: []byte{}}); !errors.Is(err, ambassador.ErrRTIinternalError) {
			return err
		}
	}
}

// take checks that a stream's parcels come in order and whole, and prints how many did.
func (p *player) take() error {
	for n := int64(0); ; {
		messages, err := p.Poll(p.ctx, time.Hour)
		if err != nil {
			return err
		}
		for _, m := range messages {
			var got parcel
			switch err := m.Decode(&got); {
			case err != nil:
				return err
			case got.N == -1:
				fmt.Println(n, "parcels")
				return nil
			case got.N != n || !bytes.Equal(got.Data, parcelOf(n, parcelSize).Data):
				return fmt.Errorf("got parcel %d of %d bytes, want all of parcel %d", got.N, len(got.Data), n)
			}
			n++
			time.Sleep(p.pause)
		}
	}
}

// crowdSize is enough federates for their links' windows to fill a socket on loopback.
const crowdSize = 12

// crowd joins many federates on one connection, and waits at a gate. Each then sends, or
// evokes, until that fails.
func (p *player) crowd(gate string, sends bool) error {
	conn, err := ambassador.Connect(p.ctx, "")
	if err != nil {
		return err
	}
	var plays []func() error
	for range crowdSize {
		f, err := ambassador.JoinFederationExecution(p.ctx, conn, ambassador.Membership{Federation: "f"}, ambassador.Callbacks[float64]{})
		if err != nil {
			return err
		}
		class, err := f.Model().InteractionClass("Parcel")
		if err != nil {
			return err
		}
		declare, play := f.SubscribeInteractionClass, func() error { return f.Evoke(p.ctx) }
		if tag := make([]byte, parcelSize); sends {
			declare, play = f.PublishInteractionClass, func() error { return f.SendInteraction(p.ctx, class.Handle, nil, tag) }
		}
		if err := declare(p.ctx, class.Handle); err != nil {
			return err
		}
		plays = append(plays, play)
	}
	if err := hold(gate); err != nil {
		return err
	}
	ends := make(chan error)
	for _, play := range plays {
		go func() {
			for {
				if err := play(); err != nil {
					ends <- err
					return
				}
			}
		}()
	}
	for range plays {
		err = errors.Join(err, <-ends)
	}
	return err
}

// list lists the federations before and after a gate, on one connection.
func (p *player) list(gate string) error {
	conn, err := ambassador.Connect(p.ctx, "")
	if err != nil {
		return err
	}
	if _, err := conn.ListFederationExecutions(p.ctx); err != nil {
		return err
	}
	if err := hold(gate); err != nil {
		return err
	}
	_, err = conn.ListFederationExecutions(p.ctx)
	return err
}
