package watch

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

const maxSeries, maxSamples = 16, 1024

// series is the history of an attribute that someone plots. When it is full, every other
// sample goes, so that it spans a run of any length.
type series struct {
	object, class, attribute uint32
	name                     string
	seen, stride             int
	samples                  []sample // whose bytes never change
	last                     sample   // whether or not it is among them
}

type sample struct {
	time timemgmt.Time
	data []byte
}

func (s *series) add(update *core.Sighting) {
	if update.Object != s.object {
		return
	}
	for handle, data := range wire.Values(update.Values).All {
		if handle == s.attribute && len(data) <= maxValue {
			s.last = sample{update.Time, append(s.last.data[:0], data...)}
			s.sample()
		}
	}
}

func (s *series) sample() {
	if s.seen++; (s.seen-1)%s.stride != 0 {
		return
	}
	if len(s.samples) == maxSamples {
		for i := range maxSamples / 2 {
			s.samples[i] = s.samples[2*i]
		}
		s.samples, s.stride = s.samples[:maxSamples/2], 2*s.stride
	}
	s.samples = append(s.samples, sample{s.last.time, bytes.Clone(s.last.data)})
}

// Series is a number over logical time.
type Series struct {
	Stride int      `json:"stride"` // it has one update in so many, and the last
	Points [][2]any `json:"points"` // a time and a value
}

// Series returns the history of a number in an object's attribute, and goes on recording it.
func (v View) Series(objectName, value string) (Series, error) {
	handle, classHandle := v.r.locate(objectName)
	class := v.objectClass(classHandle)
	if class == nil {
		return Series{}, fmt.Errorf("there is no object named %.100q", objectName)
	}
	path, err := parsePath(class, value)
	if err != nil {
		return Series{}, err
	}
	samples, stride := v.r.follow(&series{object: handle, class: classHandle, attribute: uint32(path.attribute.Handle), name: objectName, stride: 1})
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(a.time, b.time) })
	result := Series{stride, [][2]any{}}
	for _, s := range samples {
		if y, ok := asNumber(path.pick(s.data)); ok {
			result.Points = append(result.Points, [2]any{v.number(s.time), y})
		}
	}
	if len(result.Points) == 0 && len(samples) > 0 {
		return Series{}, fmt.Errorf("%.100q of %.100q has not been a number; name a part of a record or an array as in position.x or sizes.0", value, objectName)
	}
	return result, nil
}

// locate finds the newest object of a name. One that is gone is found while something of it is kept.
func (r *Recorder) locate(name string) (handle, class uint32) {
	for _, o := range slices.Backward(r.index()) {
		if o.name == name {
			return o.handle, o.class
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, s := range slices.Backward(r.series) {
		if s.name == name {
			return s.object, s.class
		}
	}
	return 0, 0
}

// follow returns the samples of a series like s. If there is none, s takes the place of
// the one that was asked for longest ago.
func (r *Recorder) follow(s *series) (samples []sample, stride int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.IndexFunc(r.series, func(t *series) bool { return t.object == s.object && t.attribute == s.attribute }); i >= 0 {
		s = r.series[i]
		r.series = slices.Delete(r.series, i, i+1)
	} else {
		for n := r.updates.oldest(); n <= r.updates.added; n++ {
			s.add(&r.updates.at(n).Sighting)
		}
		if o := r.byHandle[s.object]; s.seen == 0 && o != nil {
			if data, ok := o.value(s.attribute); ok {
				s.last = sample{o.time, bytes.Clone(data)}
				s.sample()
			}
		}
	}
	r.series = append(r.series[max(0, len(r.series)+1-maxSeries):], s)
	if samples = slices.Clone(s.samples); s.seen > 0 && (s.seen-1)%s.stride != 0 {
		samples = append(samples, sample{s.last.time, bytes.Clone(s.last.data)})
	}
	return samples, s.stride
}

func (o *object) value(attribute uint32) (data []byte, kept bool) {
	for _, v := range o.values {
		if v.handle == attribute {
			return v.data, len(v.data) == v.size
		}
	}
	return nil, false
}
