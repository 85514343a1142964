package yamltree

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strings"
)

// Bool returns a value that must be true or false.
func (r *Reader) Bool(v Value) bool {
	switch strings.ToLower(v.Text) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
	default:
		r.Wrong(v, "true or false")
	}
	return false
}

// JSON returns a node as JSON of up to limit bytes. A number keeps all its digits.
func (r *Reader) JSON(node *Node, limit int) json.RawMessage {
	text := r.appendJSON(nil, node, limit)
	if len(text) > limit {
		r.Faultf(node.Line, "the value takes more than %d KiB", limit>>10)
		return json.RawMessage("null")
	}
	return text
}

// appendJSON gives up past the limit, since aliases can make a small file a vast value.
func (r *Reader) appendJSON(b []byte, node *Node, limit int) []byte {
	switch {
	case len(b) > limit:
		return b
	case node.Kind == Scalar:
		r.checkEncoding(node)
		return appendScalar(b, node)
	case node.Kind == List:
		b = append(b, '[')
		for i, item := range node.Items {
			b = r.appendJSON(appendComma(b, i), item, limit)
		}
		return append(b, ']')
	case node.Kind == Map:
		b = append(b, '{')
		for i, field := range node.Fields {
			b = append(appendScalar(appendComma(b, i), &Node{Text: field.Key}), ':')
			b = r.appendJSON(b, field.Value, limit)
		}
		return append(b, '}')
	}
	return append(b, "null"...)
}

func appendComma(b []byte, index int) []byte {
	if index > 0 {
		return append(b, ',')
	}
	return b
}

// decimal leaves out a whole number with a leading zero, which is more often a code.
var decimal = regexp.MustCompile(`^(?:\+|(-))?(?:(0|[1-9]\d*)(?:\.(\d*))?|\.(\d+))([eE][-+]?\d+)?$`)

func appendScalar(b []byte, node *Node) []byte {
	if lower := strings.ToLower(node.Text); node.Plain && (lower == "true" || lower == "false") {
		return append(b, lower...)
	}
	if p := decimal.FindStringSubmatch(node.Text); node.Plain && p != nil {
		b = append(b, p[1]+cmp.Or(p[2], "0")...)
		if fraction := p[3] + p[4]; fraction != "" {
			b = append(b, "."+fraction...)
		}
		return append(b, p[5]...)
	}
	quoted, _ := json.Marshal(node.Text) // a string always can be
	return append(b, quoted...)
}
