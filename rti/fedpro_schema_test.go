package rti_test

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	pr "google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// The test client shares no code with the server. It takes its schema from the standard's own
// table, and has the protobuf library encode by that.

func standardTable(t *testing.T, file string) (rows [][]string) {
	data, err := os.ReadFile(sharedtest.Path(t, "fedpro/"+file))
	check(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		rows = append(rows, strings.Split(strings.TrimSuffix(row, "\r"), "\t"))
	}
	return rows
}

var schemas sync.Map

func standardSchema(t *testing.T) pr.MessageDescriptors {
	if known, ok := schemas.Load(""); ok {
		return known.(pr.MessageDescriptors)
	}
	file := &descriptorpb.FileDescriptorProto{Name: new("fedpro.proto"), Syntax: new("proto3")}
	previous := ""
	for _, row := range standardTable(t, "messages.tsv") {
		owner, name, kind, label := row[0], row[1], row[3], row[4]
		number, _ := strconv.Atoi(row[2])
		if owner != previous && label == "enumvalue" {
			file.EnumType = append(file.EnumType, &descriptorpb.EnumDescriptorProto{Name: &owner})
		} else if owner != previous {
			file.MessageType = append(file.MessageType, &descriptorpb.DescriptorProto{Name: &owner})
		}
		if previous = owner; label == "enumvalue" {
			e := file.EnumType[len(file.EnumType)-1]
			e.Value = append(e.Value, &descriptorpb.EnumValueDescriptorProto{Name: &name, Number: new(int32(number))})
		}
		if label == "enumvalue" || label == "empty" {
			continue
		}
		m, f := file.MessageType[len(file.MessageType)-1], &descriptorpb.FieldDescriptorProto{Name: &name, Number: new(int32(number)), TypeName: new("." + kind)}
		if scalar, ok := descriptorpb.FieldDescriptorProto_Type_value["TYPE_"+strings.ToUpper(kind)]; ok {
			f.Type, f.TypeName = descriptorpb.FieldDescriptorProto_Type(scalar).Enum(), nil
		}
		switch m.Field = append(m.Field, f); label {
		case "repeated":
			f.Label = descriptorpb.FieldDescriptorProto_LABEL_REPEATED.Enum()
		case "oneof":
			f.OneofIndex, m.OneofDecl = proto.Int32(0), []*descriptorpb.OneofDescriptorProto{{Name: new("choice")}}
		}
	}
	described, err := protodesc.NewFile(file, nil)
	check(t, err)
	schemas.Store("", described.Messages())
	return described.Messages()
}

// notation writes messages as their fields in order: [a b] is a set or a list, {a b} any other
// message, and - one that is absent. A handle is a name that it has been given, or #hex. A time is
// a number, or #hex. A module is the name of a file in testdata/fedpro, or {file archive url}.
type notation struct {
	t       *testing.T
	handles map[string]string // a type and the bytes, by name
	next    string            // for the next handle that has none
	integer bool
}

func newNotation(t *testing.T) *notation {
	return &notation{t: t, handles: map[string]string{
		"reliable": "TransportationTypeHandle 00000001", "bestEffort": "TransportationTypeHandle 00000002", "RTI": "FederateHandle 00000000",
	}}
}

var token = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[][{}]|[^][{}\s]+`)

type tokens []string

func (s *tokens) take() (first string) {
	first, *s = (*s)[0], (*s)[1:]
	return first
}

func isWrapper(d pr.MessageDescriptor) bool {
	return d.Fields().Len() == 1 && d.Fields().Get(0).Name() == "data"
}
func isList(d pr.MessageDescriptor) bool { return d.Fields().Len() == 1 && d.Fields().Get(0).IsList() }

func (n *notation) readFields(m pr.Message, in *tokens) {
	fields := m.Descriptor().Fields()
	for i := 0; len(*in) > 0 && (*in)[0] != "}"; i++ {
		switch f := fields.Get(i); {
		case (*in)[0] == "-":
			in.take()
		case f.IsList():
			n.readList(m, f, in)
		default:
			m.Set(f, n.read(f, m.NewField(f), in))
		}
	}
}

func (n *notation) readList(m pr.Message, f pr.FieldDescriptor, in *tokens) {
	list := m.Mutable(f).List()
	for in.take(); (*in)[0] != "]"; {
		list.Append(n.read(f, list.NewElement(), in))
	}
	in.take()
}

func (n *notation) read(f pr.FieldDescriptor, v pr.Value, in *tokens) pr.Value {
	if f.Kind() == pr.MessageKind {
		n.readMessage(v.Message(), in)
		return v
	}
	word := in.take()
	text, _ := strconv.Unquote(word)
	number, _ := strconv.Atoi(word)
	switch f.Kind() {
	case pr.StringKind:
		return pr.ValueOfString(text)
	case pr.BytesKind:
		return pr.ValueOfBytes([]byte(text))
	case pr.BoolKind:
		return pr.ValueOfBool(word == "true")
	case pr.EnumKind:
		if named := f.Enum().Values().ByName(pr.Name(word)); named != nil {
			number = int(named.Number())
		}
		return pr.ValueOfEnum(pr.EnumNumber(number))
	}
	return pr.ValueOfUint32(uint32(number))
}

func (n *notation) readMessage(m pr.Message, in *tokens) {
	switch d := m.Descriptor(); {
	case isWrapper(d):
		m.Set(d.Fields().Get(0), pr.ValueOfBytes(n.bytesOf(string(d.Name()), in.take())))
	case isList(d):
		n.readList(m, d.Fields().Get(0), in)
	case d.Name() == "FomModule" && (*in)[0] != "{":
		name := in.take()
		n.readFields(m, &tokens{"{", strconv.Quote(name), strconv.Quote(string(testModule(n.t, name))), "}"})
	default:
		in.take()
		n.readFields(m, in)
		in.take()
	}
}

func testModule(t *testing.T, name string) []byte {
	data, err := os.ReadFile("testdata/fedpro/" + name)
	check(t, err)
	return data
}

func (n *notation) bytesOf(kind, word string) []byte {
	digits, ok := strings.CutPrefix(word, "#")
	if value, err := strconv.ParseFloat(word, 64); err == nil && !n.integer {
		return binary.BigEndian.AppendUint64(nil, math.Float64bits(value))
	} else if value, err := strconv.ParseInt(word, 10, 64); err == nil {
		return binary.BigEndian.AppendUint64(nil, uint64(value))
	}
	if !ok {
		if digits, ok = strings.CutPrefix(n.handles[word], kind+" "); !ok {
			n.t.Fatalf("%s is no %s", word, kind)
		}
	}
	data, err := hex.DecodeString(digits)
	check(n.t, err)
	return data
}

func (n *notation) showFields(m pr.Message) string {
	if unknown := m.GetUnknown(); len(unknown) > 0 {
		n.t.Errorf("%s has fields that the standard does not: %x", m.Descriptor().Name(), unknown)
	}
	var words []string
	for i := range m.Descriptor().Fields().Len() {
		switch f := m.Descriptor().Fields().Get(i); {
		case f.IsList():
			var items []string
			for j := range m.Get(f).List().Len() {
				items = append(items, n.show(f, m.Get(f).List().Get(j)))
			}
			words = append(words, "["+strings.Join(items, " ")+"]")
		case f.Kind() == pr.MessageKind && !m.Has(f):
			words = append(words, "-")
		default:
			words = append(words, n.show(f, m.Get(f)))
		}
	}
	return strings.Join(words, " ")
}

func (n *notation) show(f pr.FieldDescriptor, v pr.Value) string {
	switch d := f.Message(); {
	case f.Kind() == pr.StringKind || f.Kind() == pr.BytesKind:
		return fmt.Sprintf("%q", v.Interface())
	case f.Kind() == pr.EnumKind:
		return string(f.Enum().Values().ByNumber(v.Enum()).Name())
	case d == nil:
		return v.String()
	case isWrapper(d):
		return n.nameOf(string(d.Name()), v.Message().Get(d.Fields().Get(0)).Bytes())
	case isList(d):
		return n.showFields(v.Message())
	}
	return "{" + n.showFields(v.Message()) + "}"
}

func (n *notation) nameOf(kind string, data []byte) string {
	if strings.HasPrefix(kind, "LogicalTime") && n.integer {
		return fmt.Sprint(int64(binary.BigEndian.Uint64(data)))
	} else if strings.HasPrefix(kind, "LogicalTime") {
		return fmt.Sprint(math.Float64frombits(binary.BigEndian.Uint64(data)))
	}
	handle := fmt.Sprintf("%s %x", kind, data)
	if name := n.next; name != "" {
		n.handles[name], n.next = handle, ""
	}
	for name, known := range n.handles {
		if known == handle {
			return name
		}
	}
	return fmt.Sprintf("#%x", data)
}
