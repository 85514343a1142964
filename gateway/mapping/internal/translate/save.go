package translate

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/timescale"
	"github.com/tactus-rti/tactus/timemgmt"
)

// savedState is what a translator puts in a save. The names of the fields are the format.
type savedState struct {
	Own, Remote map[string]savedObject
	Events      map[string][]savedEntry
	Clock       *timescale.State
}

type savedObject struct {
	Class, FirstID string // the class is the tool's, and empty if it stays local
	Updated        bool
}

type savedEntry struct {
	Tool, Federation savedSpelling
	Priority         float64
	Due              timemgmt.Time
}

type savedSpelling struct {
	Name string
	Time json.Number
	Args []byte
}

func (s spelling) saved() savedSpelling { return savedSpelling{s.name, s.time, s.args} }

func (s savedSpelling) spelling() spelling { return spelling{s.Name, s.Time, s.Args, identity(s.Args)} }

// keeper is a translator's part in saves.
type keeper struct{ *Translator }

func (k keeper) Save(string) ([]byte, error) {
	saved := savedState{Own: saveObjects(k.own), Remote: saveObjects(k.remote), Events: map[string][]savedEntry{}}
	for name, list := range k.agenda.pending {
		for _, e := range list {
			saved.Events[name] = append(saved.Events[name], savedEntry{e.tool.saved(), e.federation.saved(), e.priority, e.due})
		}
	}
	if k.clock != nil {
		saved.Clock = k.clock.State()
	}
	return msgpack.Marshal(saved)
}

func saveObjects(objects map[string]*object) map[string]savedObject {
	saved := make(map[string]savedObject, len(objects))
	for name, o := range objects {
		s := savedObject{FirstID: o.firstID, Updated: o.updated}
		if o.class != nil {
			s.Class = o.class.tool
		}
		saved[name] = s
	}
	return saved
}

// Restore only reads and checks the state. It may run inside the join, before there is a model.
func (k keeper) Restore(data []byte) error {
	saved := &savedState{}
	if err := msgpack.Unmarshal(data, saved); err != nil {
		return err
	}
	for _, objects := range []map[string]savedObject{saved.Own, saved.Remote} {
		for name, o := range objects {
			if o.Class != "" && !slices.ContainsFunc(k.rules.Classes, func(c Class) bool { return c.Tool == o.Class }) {
				return fmt.Errorf("the save has the object %q of the class %s, which %s no longer has", name, o.Class, k.rules.File)
			}
		}
	}
	k.restored = saved
	return nil
}

// reinstate goes back to the state that has been read, as a reply tells the tool of the restore.
func (t *Translator) reinstate(reply *gateway.Reply) {
	saved := t.restored
	t.own, t.remote, t.restored = t.objectsOf(saved.Own), t.objectsOf(saved.Remote), nil
	clear(t.agenda.pending)
	for name, list := range saved.Events {
		for _, e := range list {
			t.agenda.pending[name] = append(t.agenda.pending[name], &entry{e.Tool.spelling(), e.Federation.spelling(), e.Priority, e.Due})
		}
	}
	if t.clock != nil {
		t.clock.Restore(saved.Clock, t.agenda.restoredUntil, reply)
	}
}

func (t *Translator) objectsOf(saved map[string]savedObject) map[string]*object {
	objects := make(map[string]*object, len(saved))
	for name, o := range saved {
		objects[name] = &object{class: t.listedAs(o.Class), updated: o.Updated, firstID: o.FirstID}
	}
	return objects
}
