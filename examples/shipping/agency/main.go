// Command agency is a shipping agency on the ambassador's mailbox. It counts
// hours, kilograms and cents, as the federation does.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
)

const (
	paperwork = 1   // hours until others hear of anything: the lookahead
	voyage    = 48  // hours
	lastOrder = 600 // so that every shipment arrives within the run
	price     = 200 // cents a kilogram
)

type books struct {
	Stock float64
	Cash  int64
}

// trade is an order or a shipment.
type trade struct {
	To    string
	Goods float64
	Money int64
}

type agency struct {
	*ambassador.Mailbox[float64]
	books    books
	partners []string
	random   *rand.Rand
}

func main() {
	ctx := context.Background()
	classes := []string{"Agency", "Order", "Shipment"}
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{Lookahead: paperwork, Publish: classes, Subscribe: classes})
	check(err)
	a := agency{Mailbox: mb, books: books{10_000, 5_000_000}, random: rand.New(rand.NewPCG(uint64(mb.Seed()), 0))}
	check(a.Register(ctx, "Agency", a.Name()))
	a.report(ctx)

	for due := 24.0; !a.Done(); {
		now, messages, err := a.Next(ctx, due)
		check(err)
		for _, m := range messages {
			a.receive(ctx, m)
		}
		if now == due {
			a.order(ctx)
			if due += float64(12 + a.random.IntN(24)); due > lastOrder {
				due = a.Until()
			}
		}
	}
	fmt.Printf("ends with %.1f kg and %d cents\n", a.books.Stock, a.books.Cash)
	check(a.Resign(ctx))
}

func (a *agency) order(ctx context.Context) {
	goods := 500 + a.random.Int64N(2500)
	if len(a.partners) == 0 || a.Now() > lastOrder || a.books.Cash < goods*price {
		return
	}
	seller := a.partners[a.random.IntN(len(a.partners))]
	check(a.SendAt(ctx, "Order", trade{seller, float64(goods), goods * price}, a.Now()+paperwork))
	a.books.Cash -= goods * price
	a.report(ctx)
}

func (a *agency) receive(ctx context.Context, m ambassador.Message[float64]) {
	// Partners come from updates and not discoveries, which have no timestamp and so no fixed order.
	if m.Kind == ambassador.Reflect && !slices.Contains(a.partners, m.Object) {
		a.partners = append(a.partners, m.Object)
	}
	if m.Kind != ambassador.Interaction {
		return
	}
	var t trade
	check(m.Decode(&t))
	switch {
	case t.To != a.Name():
		return
	case m.Class == "Shipment":
		a.books = books{a.books.Stock + t.Goods, a.books.Cash + t.Money}
	case t.Goods <= a.books.Stock:
		a.books = books{a.books.Stock - t.Goods, a.books.Cash + t.Money}
		check(a.SendAt(ctx, "Shipment", trade{To: m.From, Goods: t.Goods}, a.Now()+voyage))
	default:
		check(a.SendAt(ctx, "Shipment", trade{To: m.From, Money: t.Money}, a.Now()+paperwork))
	}
	a.report(ctx)
}

func (a *agency) report(ctx context.Context) {
	check(a.UpdateAt(ctx, a.Name(), a.books, a.Now()+paperwork))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
