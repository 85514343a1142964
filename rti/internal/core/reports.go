package core

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/mimcode"
	"github.com/tactus-rti/tactus/rti/internal/space"
	"github.com/tactus-rti/tactus/timemgmt"
)

const federateReports = "HLAmanager.HLAfederate.HLAreport."

// parameterValue is a parameter of a report, as each edition has it. Nil leaves it out.
type parameterValue struct {
	name             string
	current, evolved []byte
}

func field(name string, data []byte) parameterValue { return parameterValue{name, data, data} }

// report sends an interaction from the RTI, at a point if one is given.
func (x *Federation) report(path string, where space.Box, values []parameterValue) {
	class, err := x.model.InteractionClass(path)
	if err != nil {
		return // a test's model
	}
	for _, evolved := range []bool{false, true} {
		m := message{op: wire.Receive, sender: x.rti, class: uint32(class.Handle), transportation: uint16(wire.Reliable)}
		for _, v := range values {
			data := v.current
			if evolved {
				data = v.evolved
			}
			if p, err := class.Parameter(v.name); err == nil && data != nil {
				m.values = m.values.Append(uint32(p.Handle), data)
			}
		}
		var routes []route
		if where != nil {
			routes = x.regionalRoutes(&m, class, []*region{{box: where}})
		} else {
			routes = x.listeners(&m, class)
		}
		x.dispatch(&m, slices.DeleteFunc(routes, func(r route) bool { return r.to.evolved != evolved }))
	}
}

// reportOn sends a report about a federate.
func (x *Federation) reportOn(federate uint32, name string, also space.Box, values ...parameterValue) {
	x.report(federateReports+name, append(x.point("HLAfederate", federate), also...), append(values, field("HLAfederate", mimcode.Handle(federate))))
}

func (x *Federation) reportMOMException(federate uint32, path string, err error, inParameters bool) {
	x.reportOn(federate, "HLAreportMOMexception", nil, field("HLAservice", mimcode.Text("HLAinteractionRoot."+path)),
		field("HLAexception", mimcode.Text(err.Error())), field("HLAparameterError", mimcode.Boolean(inParameters)))
}

func (x *Federation) reportLoss(f *federate, why string) {
	x.reportOn(f.handle, "HLAreportFederateLost", nil, field("HLAfederateName", mimcode.Text(f.name)),
		field("HLAtimeStamp", timeValue(f.clock().Now(), f.clock().Regulation() == timemgmt.On)), field("HLAfaultDescription", mimcode.Text(why)))
}

// serviceName returns the standard's name for a call or a callback, or "" for one of our own.
func serviceName(m *wire.Message) string {
	name := services[m.Op].name
	yes, no, either := strings.Cut(name, "|")
	switch {
	case either && m.Has(wire.Yes):
		return yes
	case either:
		return no
	case m.Op == wire.Advance && m.Code <= uint32(timemgmt.FlushQueueRequest):
		return timemgmt.Service(m.Code).String()
	case (m.Op == wire.GetSwitch || m.Op == wire.SetSwitch) && m.Code < wire.Switches:
		return name[:3] + capital(switchNames[m.Code]) + "Switch"
	case m.Has(wire.Regional) && services[m.Op].run != nil:
		return name + "WithRegions"
	}
	return name
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// reportService follows a call or a callback of a federate whose switches were as given.
func (x *Federation) reportService(f *federate, on switches, m, reply *wire.Message, err error) {
	name, handle, exception := serviceName(m), f.handle, ""
	if name == "" {
		return
	}
	service := parameterValue{"HLAservice", mimcode.Text(capital(name)), mimcode.Text(name)}
	if err != nil {
		exception, reply = err.Error(), nil
	}
	if err != nil && on.has(wire.ExceptionReporting) {
		x.later(func() {
			x.reportOn(handle, "HLAreportException", nil, service, field("HLAexception", mimcode.Text(exception)))
		})
	}
	// A report that went to a superclass of its own would otherwise be reported in turn.
	if !on.has(wire.ServiceReporting) || m.Op == wire.Receive && m.Federate == rtiHandle {
		return
	}
	supplied, returned, serial, group := x.arguments(m), x.arguments(reply), f.reports, uint32(services[m.Op].group)
	if f.reports++; on.has(wire.ReportsToFile) {
		x.log(false, "service %d of %s: %s %v gave %v %s", serial, f.name, name, supplied, returned, exception)
		return
	}
	result := append(returned, argument{kind: nullArgument, value: "null"})[0]
	x.later(func() {
		x.reportOn(handle, "HLAreportServiceInvocation", x.point("HLAserviceGroup", group), service,
			parameterValue{"HLAserviceType", mimcode.Number(group)[2:], nil},
			field("HLAsuccessIndicator", mimcode.Boolean(err == nil)),
			parameterValue{"HLAsuppliedArguments", mimcode.List(supplied, argument.record), mimcode.List(supplied, argument.text)},
			parameterValue{"HLAreturnedArgument", result.record(), nil},
			parameterValue{"HLAreturnedArguments", nil, mimcode.List(returned, argument.text)},
			field("HLAexception", mimcode.Text(exception)), field("HLAserialNumber", mimcode.Number(serial)))
	})
}

// argument is an HLAargument, whose kind is an HLAargumentType.
type argument struct {
	kind        uint32
	name, value string
}

const nullArgument = 34

func (a argument) String() string { return a.name + "=" + a.value }
func (a argument) text() []byte   { return mimcode.Text(a.value) }
func (a argument) record() []byte {
	return mimcode.Record(mimcode.Number(a.kind), mimcode.Text(a.name), mimcode.Text(a.value))
}

// arguments depicts the fields that a message has, as JSON.
func (x *Federation) arguments(m *wire.Message) (list []argument) {
	if m == nil {
		return nil
	}
	add := func(present bool, kind uint32, name string, value any) {
		if present {
			list = append(list, argument{kind, name, fmt.Sprint(value)})
		}
	}
	bytesText := func(data []byte) string { return strconv.Quote(base64.StdEncoding.EncodeToString(data)) }
	var values, names []string
	for h, data := range m.Values.All {
		values = append(values, fmt.Sprintf(`"%d":%s`, h, bytesText(data)))
	}
	for _, item := range m.Items {
		names = append(names, strconv.Quote(item.Name))
	}
	traits, isRegion := services[m.Op].traits, m.Op >= wire.DeleteRegion && m.Op <= wire.SetRange && m.Op != wire.AssociateRegions && m.Op != wire.UnassociateRegions
	class, members, handles := uint32(36), uint32(2), uint32(1)
	if traits&ofInteraction != 0 {
		class, members, handles = 27, 40, 43
	} else if traits&ofFederates != 0 {
		handles = 18
	}
	add(m.Object != 0 && isRegion, 42, "region", m.Object)
	add(m.Object != 0 && !isRegion, 37, "object", m.Object)
	add(m.Class != 0, class, "class", m.Class)
	add(m.Name != "", 53, "name", strconv.Quote(m.Name))
	add(names != nil, 54, "names", "["+strings.Join(names, ",")+"]")
	add(len(m.Handles) > 0, handles, "handles", strings.ReplaceAll(fmt.Sprint(m.Handles), " ", ","))
	add(values != nil, members, "values", "{"+strings.Join(values, ",")+"}")
	add(len(m.Tag) > 0, 60, "tag", bytesText(m.Tag))
	add(m.Federate != 0, 15, "federate", m.Federate)
	add(m.Text != "", 53, "text", strconv.Quote(m.Text))
	add(m.Code != 0 && m.Op != wire.Advance && m.Op != wire.GetSwitch && m.Op != wire.SetSwitch, 35, "code", m.Code)
	add(m.Op == wire.SetSwitch || m.Op == wire.Reply && m.Has(wire.Yes), 6, "value", m.Has(wire.Yes))
	add(m.Has(wire.Timed) || services[m.Op].group == timeGroup && m.Time != 0, 31, "time", x.config.Time.Format(timemgmt.Time(m.Time)))
	add(m.Op == wire.EnableRegulation || m.Op == wire.ModifyLookahead, 32, "lookahead", x.config.Time.Format(timemgmt.Time(m.Limit)))
	add(m.Op == wire.SetRange, 41, "range", fmt.Sprintf("[%d,%d]", m.Time, m.Limit))
	return list
}
