// Package crew runs the processes of a workload, and times them.
//
// A player sets itself up and answers with a line. From then on it answers each
// order with a line, so every round begins behind a barrier, and rounds of two
// crews can alternate. At the end of its input it makes its last checks and exits.
package crew

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"runtime"
)

// Env holds a player's [Job], as JSON.
const Env = "TACTUS_BENCHMARK_JOB"

// Job says which part of which workload a process plays.
type Job struct {
	Role        string
	Address     string // of the RTI or the relay
	FedPro      string // the RTI's address for the Federate Protocol
	Credentials string // their path, for an RTI that asks for them
	Federation  string
	Index       int // of this process
	Processes   int
	Gateway     string // the path of gatewayd
	Size        int    // of the workload, where that is not the number of processes
}

// Player is one process's part in a workload.
type Player interface {
	// Play does the next so many units of work, checking all that arrives. It
	// returns its share of the operations that the rate counts.
	Play(units int) (operations int, err error)
	Finish() error
}

// Role sets a player up.
type Role func(Job) (Player, error)

type order struct {
	Units int
	Heap  bool
}

// Serve plays the job that [Env] holds.
func Serve(roles func(name string) Role) error {
	var job Job
	if err := json.Unmarshal([]byte(os.Getenv(Env)), &job); err != nil {
		return err
	}
	player, err := roles(job.Role)(job)
	if err != nil {
		return err
	}
	fmt.Println(0)
	for orders := bufio.NewScanner(os.Stdin); orders.Scan(); {
		var o order
		if err := json.Unmarshal(orders.Bytes(), &o); err != nil {
			return err
		}
		var answer int
		if o.Heap {
			answer = liveHeap()
		} else if answer, err = player.Play(o.Units); err != nil {
			return err
		}
		fmt.Println(answer)
	}
	return player.Finish()
}

func liveHeap() int {
	runtime.GC()
	runtime.GC() // a sync.Pool outlives one collection
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// Once returns a player's share of operations that all do together: the first
// player counts them.
func Once(index, operations int) int {
	if index > 0 {
		return 0
	}
	return operations
}
