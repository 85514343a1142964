package core

import (
	"maps"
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

// tallyKey is what one count is of: a kind, a transportation and a class, of which the last
// two are zero where they make no difference. It is one word, as maps are quickest with that.
type tallyKey uint64

func (t tally) key(transportation uint16, class uint32) tallyKey {
	return tallyKey(t)<<48 | tallyKey(transportation)<<32 | tallyKey(class)
}

func (k tallyKey) parts() (kind tally, transportation uint16, class uint32) {
	return tally(k >> 48), uint16(k >> 32), uint32(k)
}

// tallies are kept while nobody subscribes too, so one must cost next to nothing. The few
// counts that a federate keeps adding to stay within it, and reach the map when displaced.
type tallies struct {
	recent [16]struct {
		key tallyKey
		n   uint32
	}
	rest map[tallyKey]uint32
}

func (t *tallies) add(kind tally, transportation uint16, class uint32) {
	key, c := kind.key(transportation, class), &t.recent[(uint32(kind)*3+uint32(transportation)*8+class)%uint32(len(t.recent))]
	if c.key != key {
		t.addMany(c.key, c.n)
		c.key, c.n = key, 0
	}
	c.n++
}

func (t *tallies) addMany(key tallyKey, n uint32) {
	if n > 0 {
		setIn(&t.rest, key, t.rest[key]+n)
	}
}

// gathered returns every count that has been added to.
func (t *tallies) gathered() map[tallyKey]uint32 {
	for i, c := range t.recent {
		t.addMany(c.key, c.n)
		t.recent[i].n = 0
	}
	return t.rest
}

func (t *tallies) byClass(kind tally, transportation uint16) map[uint32]uint32 {
	counts := map[uint32]uint32{}
	for key, n := range t.gathered() {
		if _, _, class := key.parts(); key == kind.key(transportation, class) {
			counts[class] = n
		}
	}
	return counts
}

func (t *tallies) total(kind tally) (total uint32) {
	for key, n := range t.gathered() {
		if of, _, _ := key.parts(); of == kind {
			total += n
		}
	}
	return total
}

func (t *tallies) saved() (saved []savefile.Tally) {
	counts := t.gathered()
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		kind, transportation, class := key.parts()
		saved = append(saved, savefile.Tally{Kind: uint32(kind), Transportation: uint32(transportation), Class: class, Count: counts[key]})
	}
	return saved
}
