package omt

import (
	"bytes"
	"reflect"
)

// assign stores a scanned value in a Go variable.
func (d *decoder) assign(n node, target reflect.Value) *fault {
	for range maxNesting { // a pointer type can point to itself
		if target.Kind() != reflect.Pointer {
			break
		}
		if target.IsNil() {
			target.Set(reflect.New(target.Type().Elem()))
		}
		target = target.Elem()
	}
	switch {
	case target.Type() == rawType:
		target.SetBytes(bytes.Clone(d.data[n.start:n.end]))
	case target.Kind() == reflect.Interface && target.NumMethod() == 0:
		target.Set(reflect.ValueOf(d.plain(n)))
	case n.t.form == paddingForm:
		target.SetZero()
	case n.t.isNumber():
		return n.t.assignNumber(d.bits(n), target)
	case n.t.element != nil:
		return d.assignArray(n, target)
	case target.Kind() == reflect.Struct:
		return d.assignStruct(n, target)
	case isRecordMap(target.Type()):
		return d.assignMap(n, target)
	default:
		return unfit(n.t, target)
	}
	return nil
}

func unfit(t *Datatype, target reflect.Value) *fault {
	return faultf("is %s, which cannot be decoded into %v", t.expected(), target.Type())
}

func (t *Datatype) assignNumber(bits uint64, target reflect.Value) *fault {
	switch kind := target.Kind(); {
	case kind == reflect.Bool && t.enum != nil && t.enum.boolean:
		target.SetBool(bits != 0)
	case kind == reflect.String && t.enum != nil:
		name, ok := t.enumerator(bits)
		if !ok {
			name = string(t.appendJSONNumber(nil, bits))
		}
		target.SetString(name)
	case !target.CanInt() && !target.CanUint() && !target.CanFloat():
		return unfit(t, target)
	case !t.storeNumber(bits, target):
		return faultf("%s does not fit in %v", t.appendJSONNumber(nil, bits), target.Type())
	}
	return nil
}

// storeNumber reports whether the number fits the target, whose kind is a number too.
func (l *layout) storeNumber(bits uint64, target reflect.Value) bool {
	n, width := integer{magnitude: bits}, target.Type().Bits()
	var fits bool
	switch {
	case l.form == signedForm:
		n = signedInteger(l.signed(bits))
	case l.form == floatForm && target.CanFloat():
		target.SetFloat(l.float(bits))
		return width == 64 || !overflowsFloat32(l.float(bits))
	case l.form == floatForm:
		if n, fits = wholeNumber(l.float(bits)); !fits {
			return false
		}
	}
	if target.CanFloat() {
		x, exact := n.float(width)
		target.SetFloat(x)
		return exact
	}
	if bits, fits = n.bits(target.CanInt(), width); target.CanInt() {
		target.SetInt(int64(bits))
	} else {
		target.SetUint(bits)
	}
	return fits
}

func (d *decoder) assignArray(n node, target reflect.Value) *fault {
	switch kind := target.Kind(); {
	case kind == reflect.String && n.t.holdsText():
		target.SetString(d.text(n))
		return nil
	case isByteSlice(target.Type()) && n.t.element.isByte():
		target.SetBytes(append([]byte{}, d.numbers(n)...))
		return nil
	case isByteSlice(target.Type()), n.t == untyped, kind != reflect.Slice && kind != reflect.Array:
		return unfit(n.t, target)
	case kind == reflect.Slice:
		target.Set(reflect.MakeSlice(target.Type(), n.count, n.count))
	case target.Len() != n.count:
		return faultf("has %d elements, which do not fit %v", n.count, target.Type())
	}
	for i := range n.count {
		if f := d.assign(d.part(n, i), target.Index(i)); f != nil {
			return f.inElement(i)
		}
	}
	return nil
}

func (d *decoder) assignStruct(n node, target reflect.Value) *fault {
	indexes, f := n.t.structIndexes(target.Type())
	if f != nil {
		return f
	}
	if n.t.form == variantForm {
		for _, index := range indexes[1:] {
			if index != nil {
				target.FieldByIndex(index).SetZero()
			}
		}
	}
	for i := range n.count {
		field := n.field(i)
		if indexes[field] == nil {
			continue
		}
		if f := d.assign(d.part(n, i), target.FieldByIndex(indexes[field])); f != nil {
			return f.inField(n.t.fields[field].name)
		}
	}
	return nil
}

func (d *decoder) assignMap(n node, target reflect.Value) *fault {
	mapType := target.Type()
	target.Set(reflect.MakeMapWithSize(mapType, n.count))
	for i := range n.count {
		part, name := d.part(n, i), n.t.fields[n.field(i)].name
		if part.t.form == paddingForm {
			continue
		}
		value := reflect.New(mapType.Elem()).Elem()
		if f := d.assign(part, value); f != nil {
			return f.inField(name)
		}
		target.SetMapIndex(reflect.ValueOf(name).Convert(mapType.Key()), value)
	}
	return nil
}
