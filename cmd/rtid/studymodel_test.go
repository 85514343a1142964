package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
)

// asModel is the test binary's role as a federate that reports measures.
const asModel = "as-model"

// These are variables and not properties, so that they do not make it another model.
const (
	failingSeed = "MODEL_FAILING_SEED"
	holdingSeed = "MODEL_HOLDING_SEED"
	holdingGate = "MODEL_GATE"
)

func init() {
	if len(os.Args) > 1 && os.Args[1] == asModel {
		if err := modelMain(context.Background()); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(3)
		}
		os.Exit(0)
	}
}

func modelMain(ctx context.Context) error {
	var p struct {
		Berths float64
		Rule   string
	}
	if err := ambassador.Properties(&p); err != nil {
		return err
	}
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{Lookahead: 1, Publish: []string{"Ping"}})
	if err != nil {
		return err
	}
	switch fmt.Sprint(mb.Seed()) {
	case os.Getenv(failingSeed):
		return fmt.Errorf("sank with %v berths, rule %q, seed %d, until %v", p.Berths, p.Rule, mb.Seed(), mb.Until())
	case os.Getenv(holdingSeed):
		return hold(os.Getenv(holdingGate))
	}
	if err := mb.SendAt(ctx, "Ping", map[string]any{"seed": mb.Seed()}, 1); err != nil {
		return err
	}
	for name, value := range map[string]float64{"seed": float64(mb.Seed()), "wait": float64(mb.Seed()%1000) / p.Berths} {
		if err := mb.Measure(ctx, name, value); err != nil {
			return err
		}
	}
	return mb.Resign(ctx)
}

// modelProject returns a folder whose f.yaml has the model as the federate a, and then more.
func modelProject(t *testing.T, more string) string {
	t.Helper()
	command, err := json.Marshal([]string{testBinary(t), asModel})
	must(t, err)
	dir := t.TempDir()
	writeFile(t, dir, "ping.xml", pingFOM)
	writeFile(t, dir, "f.yaml", fmt.Sprintf(
		"federation: f\nfom: [ping.xml]\nuntil: 5\nfederates:\n  - name: a\n    run: %s\n    properties: {berths: 1, rule: fifo}\n%s\n", command, more))
	return dir
}
