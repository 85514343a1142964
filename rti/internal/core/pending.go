package core

import (
	"encoding/json"
	"slices"

	"github.com/tactus-rti/tactus/rti/status"
)

// The parts of the status that say what has been asked, and who has not answered.

func capped(names []string) []string {
	slices.Sort(names)
	return append([]string{}, names[:min(len(names), status.MaxWaitingFor)]...)
}

func (x *Federation) pendingSyncPoints() (points []status.SyncPoint) {
	for _, p := range x.syncPoints[:min(len(x.syncPoints), status.MaxPending)] {
		points = append(points, status.SyncPoint{Label: p.label, WaitingFor: capped(p.late())})
	}
	return points
}

func (x *Federation) pendingSave() *status.Save {
	plan, state, late := &x.saves.Plan, [...]string{"", status.Saving, status.Storing, status.Loading, status.Restoring}[x.saves.phase], x.unfinished()
	if state == "" && x.planned == nil {
		return nil
	} else if state == "" {
		plan, state, late = x.planned, status.Planned, x.barring()
	}
	s := &status.Save{Label: plan.Label, State: state, WaitingFor: capped(late)}
	if plan.Time != nil {
		s.Time = json.Number(x.config.Time.Format(*plan.Time))
	}
	return s
}

func (x *Federation) pendingTransfers() (list []status.Transfer) {
	for _, o := range inOrder(x.contested) {
		for _, a := range sortedKeys(o.transfers) {
			if len(list) == status.MaxPending {
				return list
			}
			t := o.transfers[a]
			s := status.Transfer{Object: o.name, Attribute: x.attributeName(a), Owner: o.attribute(a).owner.name, Divesting: t.divesting}
			for _, c := range t.claims[:min(len(t.claims), status.MaxWaitingFor)] {
				s.WantedBy = append(s.WantedBy, c.by.name)
			}
			list = append(list, s)
		}
	}
	return list
}

func (x *Federation) managedObjects() int {
	if x.mom.object == nil {
		return 0
	}
	return 1 + len(x.federates)
}
