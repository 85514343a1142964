package core

import "github.com/tactus-rti/tactus/rti/internal/savefile"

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

// tallies are by transportation and then by class, of which either is zero where it does
// not count. They are kept while nobody subscribes too, so one must cost next to nothing.
type tallies [tallyKinds][][]uint32

func (t *tallies) add(kind tally, transportation uint16, class uint32) {
	if rows := t[kind]; int(transportation) < len(rows) && int(class) < len(rows[transportation]) {
		rows[transportation][class]++
	} else {
		*t.at(kind, transportation, class)++
	}
}

func (t *tallies) at(kind tally, transportation uint16, class uint32) *uint32 {
	for len(t[kind]) <= int(transportation) {
		t[kind] = append(t[kind], nil)
	}
	row := &t[kind][transportation]
	*row = append(*row, make([]uint32, max(0, int(class)+1-len(*row)))...)
	return &(*row)[class]
}

func (t *tallies) byClass(kind tally, transportation int) []uint32 {
	if transportation < len(t[kind]) {
		return t[kind][transportation]
	}
	return nil
}

func (t *tallies) total(kind tally) (n uint32) {
	for _, row := range t[kind] {
		for _, count := range row {
			n += count
		}
	}
	return n
}

func (t *tallies) saved() (saved []savefile.Tally) {
	for kind, rows := range t {
		for transportation, row := range rows {
			for class, count := range row {
				if count > 0 {
					saved = append(saved, savefile.Tally{Kind: uint32(kind), Transportation: uint32(transportation), Class: uint32(class), Count: count})
				}
			}
		}
	}
	return saved
}
