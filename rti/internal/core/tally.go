package core

import (
	"cmp"
	"slices"

	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// tally is something that the management model counts for each federate. The numbers are
// stored in saves.
type tally uint8

const (
	updatesSent tally = iota
	reflectionsReceived
	objectsUpdated
	objectsReflected
	objectsRegistered
	objectsDiscovered
	objectsDeleted
	objectsRemoved
	interactionsSent
	interactionsReceived
	directedSent
	directedReceived
	tallyKinds
)

func (t tally) ofInteractions() bool { return t >= interactionsSent }

// tallyKey is what one count is of. Its transportation and its class are zero where they
// make no difference.
type tallyKey struct {
	kind           tally
	transportation uint16
	class          uint32
}

type tallyCount struct {
	tallyKey
	n uint32
}

// tallies are kept while nobody subscribes too, so one must cost next to nothing. The few
// counts that a federate keeps adding to stay within it, and reach the map when displaced.
type tallies struct {
	recent [8]tallyCount
	rest   map[tallyKey]uint32
}

func (t *tallies) add(kind tally, transportation uint16, class uint32) {
	key := tallyKey{kind, transportation, class}
	c := &t.recent[(uint32(kind)*3+uint32(transportation)*4+class)%uint32(len(t.recent))]
	if c.tallyKey != key {
		t.addMany(c.tallyKey, c.n)
		*c = tallyCount{key, 0}
	}
	c.n++
}

func (t *tallies) addMany(key tallyKey, n uint32) {
	if n == 0 {
		return
	} else if t.rest == nil {
		t.rest = map[tallyKey]uint32{}
	}
	t.rest[key] += n
}

// gathered returns every count that has been added to.
func (t *tallies) gathered() map[tallyKey]uint32 {
	for i, c := range t.recent {
		t.addMany(c.tallyKey, c.n)
		t.recent[i].n = 0
	}
	return t.rest
}

func (t *tallies) byClass(kind tally, transportation int) map[uint32]uint32 {
	counts := map[uint32]uint32{}
	for key, n := range t.gathered() {
		if key.kind == kind && int(key.transportation) == transportation {
			counts[key.class] = n
		}
	}
	return counts
}

func (t *tallies) total(kind tally) (total uint32) {
	for key, n := range t.gathered() {
		if key.kind == kind {
			total += n
		}
	}
	return total
}

func (t *tallies) saved() (saved []savefile.Tally) {
	for key, n := range t.gathered() {
		saved = append(saved, savefile.Tally{Kind: uint32(key.kind), Transportation: uint32(key.transportation), Class: key.class, Count: n})
	}
	slices.SortFunc(saved, func(a, b savefile.Tally) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Transportation, b.Transportation), cmp.Compare(a.Class, b.Class))
	})
	return saved
}
