package core

import (
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/mimcode"
)

// The management model's requests, and the reports that answer them.

func federateRequests() map[string]func(*command) error {
	requests := map[string]func(*command) error{
		"HLArequestPublications":              (*command).reportPublications,
		"HLArequestSubscriptions":             (*command).reportSubscriptions,
		"HLArequestObjectInstanceInformation": (*command).reportObject,
		"HLArequestFOMmoduleData":             func(c *command) error { return c.reportModule(c.target.modules) },
		"HLArequestObjectInstancesThatCanBeDeleted": func(c *command) error {
			deletable := map[uint32]uint32{}
			for _, v := range c.target.known {
				if v.mayDelete() {
					deletable[v.object.class]++
				}
			}
			return c.answer("HLAreportObjectInstancesThatCanBeDeleted", field("HLAobjectInstanceCounts", counts(deletable)))
		},
	}
	for name, kind := range map[string]tally{"ObjectInstancesUpdated": objectsUpdated, "ObjectInstancesReflected": objectsReflected} {
		requests["HLArequest"+name] = func(c *command) error {
			return c.answer("HLAreport"+name, field("HLAobjectInstanceCounts", counts(c.target.tallies.byClass(kind, 0))))
		}
	}
	byTransportation := func(name, parameter string, kind tally) {
		requests["HLArequest"+name] = func(c *command) error {
			for i, transportation := range c.x.terms.transportations {
				_ = c.answer("HLAreport"+name, parameterValue{"HLAtransportation", mimcode.Handle(uint32(i + 1)), mimcode.Text(transportation)},
					field(parameter, counts(c.target.tallies.byClass(kind, uint16(i+1)))))
			}
			return nil
		}
	}
	byTransportation("UpdatesSent", "HLAupdateCounts", updatesSent)
	byTransportation("ReflectionsReceived", "HLAreflectCounts", reflectionsReceived)
	byTransportation("InteractionsSent", "HLAinteractionCounts", interactionsSent)
	byTransportation("InteractionsReceived", "HLAinteractionCounts", interactionsReceived)
	byTransportation("DirectedInteractionsSent", "HLAinteractionCounts", directedSent)
	byTransportation("DirectedInteractionsReceived", "HLAinteractionCounts", directedReceived)
	return requests
}

func federationRequests() map[string]func(*command) error {
	return map[string]func(*command) error{
		"HLArequestSynchronizationPointStatus": (*command).reportSyncPoint,
		"HLArequestFOMmoduleData":              func(c *command) error { return c.reportModule(c.x.modules) },
		"HLArequestMIMdata": func(c *command) error {
			return c.answer("HLAreportMIMdata", field("HLAMIMdata", mimcode.Text(fom.MIM().Text())))
		},
		"HLArequestSynchronizationPoints": func(c *command) error {
			return c.answer("HLAreportSynchronizationPoints",
				field("HLAsyncPoints", mimcode.List(c.x.syncPoints, func(p *syncPoint) []byte { return mimcode.Text(p.label) })))
		},
	}
}

// answer never fails. It returns an error so that a request can end with it.
func (c *command) answer(report string, values ...parameterValue) error {
	if c.target == nil {
		c.x.report("HLAmanager.HLAfederation.HLAreport."+report, nil, values)
	} else {
		c.x.reportOn(c.target.handle, report, nil, values...)
	}
	return nil
}

func counts(byClass map[uint32]uint32) []byte {
	return mimcode.List(sortedKeys(byClass), func(class uint32) []byte {
		return mimcode.Record(mimcode.Handle(class), mimcode.Number(byClass[class]))
	})
}

func handleList(name string, handles []uint32) parameterValue {
	return field(name, mimcode.List(handles, mimcode.Handle))
}

// answerEach sends one report for each class, or one that says that there are none.
func (c *command) answerEach(report string, each [][]parameterValue, ifNone ...parameterValue) {
	number := field("HLAnumberOfClasses", mimcode.Number(uint32(len(each))))
	if len(each) == 0 {
		each = append(each, ifNone)
	}
	for _, values := range each {
		_ = c.answer(report, append(values, number)...)
	}
}

func (c *command) answerDirected(report string, declared map[[2]uint32]bool) {
	byClass := map[uint32][]uint32{}
	for _, s := range pairSettings(declared, oneIf) {
		byClass[s.Class] = append(byClass[s.Class], s.Member)
	}
	var each [][]parameterValue
	for _, class := range sortedKeys(byClass) {
		each = append(each, []parameterValue{field("HLAobjectClass", mimcode.Handle(class)), handleList("HLAinteractionClassList", byClass[class])})
	}
	c.answerEach(report, each, handleList("HLAinteractionClassList", nil))
}

func (c *command) reportPublications() error {
	f := c.target
	var each [][]parameterValue
	for _, class := range sortedKeys(f.publications) {
		each = append(each, []parameterValue{field("HLAobjectClass", mimcode.Handle(class)), handleList("HLAattributeList", f.publications[class].attributes.list())})
	}
	c.answerEach("HLAreportObjectClassPublication", each)
	c.answerDirected("HLAreportDirectedInteractionPublication", f.directed.published)
	return c.answer("HLAreportInteractionPublication", handleList("HLAinteractionClassList", f.publishedInteractions.list()))
}

func (c *command) reportSubscriptions() error {
	f := c.target
	var each [][]parameterValue
	for _, class := range sortedKeys(f.subscriptions) {
		s := f.subscriptions[class]
		for _, active := range []bool{true, false} {
			handles := slices.DeleteFunc(s.attributes.list(), func(h uint32) bool { return s.interests[h].active() != active })
			var highest omt.UpdateRate
			for i, h := range handles {
				if rate, _ := s.fastest(h, func(*interest) bool { return true }); i == 0 || faster(rate, highest) {
					highest = rate
				}
			}
			if highest.Rate == 0 {
				highest.Name = defaultRate
			}
			if len(handles) > 0 {
				each = append(each, []parameterValue{field("HLAobjectClass", mimcode.Handle(class)), field("HLAactive", mimcode.Boolean(active)),
					field("HLAmaxUpdateRate", mimcode.Text(highest.Name)), handleList("HLAattributeList", handles)})
			}
		}
	}
	c.answerEach("HLAreportObjectClassSubscription", each)
	c.answerDirected("HLAreportDirectedInteractionSubscription", f.directed.subscribed)
	return c.answer("HLAreportInteractionSubscription", field("HLAinteractionClassList", mimcode.List(f.heardInteractions.list(), func(class uint32) []byte {
		return mimcode.Record(mimcode.Handle(class), mimcode.Boolean(f.heard[class].active()))
	})))
}

func (c *command) reportObject() error {
	h := read(c, "HLAobjectInstance", mimcode.ReadHandle)
	if c.fault != nil {
		return nil
	}
	values := []parameterValue{field("HLAobjectInstance", mimcode.Handle(h))}
	var owned []uint32
	if v, err := c.target.view(h); err == nil {
		values = append(values, field("HLAregisteredClass", mimcode.Handle(v.object.class)), field("HLAknownClass", mimcode.Handle(v.class)))
		for _, a := range v.object.attributes {
			if a.owner == c.target {
				owned = append(owned, a.handle)
			}
		}
	}
	return c.answer("HLAreportObjectInstanceInformation", append(values, handleList("HLAownedInstanceAttributeList", owned))...)
}

func (c *command) reportModule(modules []*omt.Module) error {
	i := read(c, "HLAFOMmoduleIndicator", mimcode.ReadNumber)
	if c.fault != nil || uint64(i) >= uint64(len(modules)) {
		return fmt.Errorf("there are %d modules, counted from 0", len(modules))
	}
	return c.answer("HLAreportFOMmoduleData", field("HLAFOMmoduleIndicator", mimcode.Number(i)), field("HLAFOMmoduleData", mimcode.Text(modules[i].Text())))
}

func (c *command) reportSyncPoint() error {
	const moving, waiting = 2, 3
	label := read(c, "HLAsyncPointName", mimcode.ReadText)
	p := c.x.syncPoint(label)
	if c.fault != nil {
		return nil
	} else if p == nil {
		p = &syncPoint{}
	}
	return c.answer("HLAreportSynchronizationPointStatus", field("HLAsyncPointName", mimcode.Text(label)),
		field("HLAsyncPointFederates", mimcode.List(p.members, func(f *federate) []byte {
			if p.achieved.has(f.handle) {
				return mimcode.Record(mimcode.Handle(f.handle), mimcode.Number(waiting))
			}
			return mimcode.Record(mimcode.Handle(f.handle), mimcode.Number(moving))
		})))
}
