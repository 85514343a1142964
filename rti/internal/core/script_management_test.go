package core_test

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/omt"
)

// The management model's values are written and read here by the model's own datatypes, and
// so check the core's encodings against those.

func managed(name string) bool { return strings.HasPrefix(name, "HLA") }

func (s *script) parseManaged(t *omt.Datatype, word string) []byte {
	var value any = word
	switch n, err := strconv.Atoi(word); {
	case strings.HasPrefix(word, "hex:"): // for a value that does not fit, or is another edition's
		var data []byte
		if _, err := fmt.Sscanf(word, "hex:%x", &data); err != nil {
			s.fatalf("%v", err)
		}
		return data
	case t.Name == "HLAlogicalTime" || t.Name == "HLAtimeInterval":
		value = binary.BigEndian.AppendUint64(nil, s.parseTime(word))
	case t.Name == "HLAopaqueData":
		value = []byte(word)
	case strings.HasSuffix(t.Name, "HandleList"):
		var list []any
		for part := range strings.SplitSeq(word, ",") {
			list = append(list, omt.Raw(s.parseManaged(t.Base, part)))
		}
		value = list
	case s.namesOf(t.Name) != nil:
		value = binary.BigEndian.AppendUint32(nil, s.handle(s.namesOf(t.Name), word))
	case word == "true" || word == "false":
		value = word == "true"
	case err == nil:
		value = n
	}
	data, err := t.Encode(value)
	if err != nil {
		s.fatalf("%v", err)
	}
	return data
}

func (s *script) namesOf(datatype string) handleNames {
	switch datatype {
	case "HLAfederateHandle", "HLAfederateReference":
		return s.federates
	case "HLAobjectInstanceHandle", "HLAobjectInstanceReference":
		return s.objects
	case "HLAobjectClassHandle":
		return s.objectNames().classes
	case "HLAattributeHandle":
		return s.objectNames().members
	case "HLAinteractionClassHandle":
		return s.interactionNames().classes
	case "HLAtransportationTypeHandle":
		return transportationNames
	}
	return nil
}

func (s *script) showManaged(t *omt.Datatype, data []byte) string {
	value, err := t.Decode(data)
	if err != nil {
		return fmt.Sprintf("hex:%x", data)
	}
	return s.showPlain(t, value)
}

func (s *script) showPlain(t *omt.Datatype, value any) string {
	var parts []string
	switch v := value.(type) {
	case []byte:
		if names := s.namesOf(t.Name); names != nil && len(v) == 4 {
			return names[binary.BigEndian.Uint32(v)]
		} else if len(v) == 8 {
			return s.showTime(binary.BigEndian.Uint64(v))
		}
		return fmt.Sprintf("(%x)", v)
	case string:
		if len(v) > 150 {
			return fmt.Sprintf("%.20q...", v)
		} else if t.Kind == omt.Array {
			return "'" + v + "'"
		}
	case []any:
		for _, item := range v {
			parts = append(parts, s.showPlain(t.Base, item))
		}
		return "[" + phrase(parts...) + "]"
	case map[string]any:
		for _, f := range t.Fields {
			parts = append(parts, s.showPlain(f.Datatype, v[f.Name]))
		}
		return "{" + phrase(parts...) + "}"
	}
	return fmt.Sprint(value)
}
