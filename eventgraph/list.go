package eventgraph

import (
	"errors"
	"fmt"
)

var errEmptyList = errors.New("the list is empty")

// List is a queue for a model's state. To add or remove at either end, or to read anywhere,
// takes constant time. The zero List is empty. A method that finds no such element
// panics, which in a handler is a [Fault].
type List[T any] struct {
	ring        []T // its length is zero or a power of two
	first, size int
}

// Len returns the number of elements.
func (l *List[T]) Len() int { return l.size }

func (l *List[T]) at(i int) *T { return &l.ring[(l.first+i)&(len(l.ring)-1)] }

func (l *List[T]) check(i, limit int) {
	if limit == 0 {
		panic(errEmptyList)
	} else if i < 0 || i >= limit {
		panic(fmt.Errorf("index out of range [%d] in a list of length %d", i, l.size))
	}
}

// At returns the element at a position, counted from 0.
func (l *List[T]) At(i int) T {
	l.check(i, l.size)
	return *l.at(i)
}

// Replace puts v at a position, and returns what was there.
func (l *List[T]) Replace(i int, v T) T {
	old := l.At(i)
	*l.at(i) = v
	return old
}

// Add puts v at the end.
func (l *List[T]) Add(v T) { l.Insert(l.size, v) }

// Insert puts v before the element at a position.
func (l *List[T]) Insert(i int, v T) {
	l.check(i, l.size+1)
	if l.size == len(l.ring) {
		l.ring, l.first = append(l.Slice(), make([]T, max(l.size, 8))...), 0
	}
	if l.size++; i < l.size/2 {
		l.first = (l.first - 1) & (len(l.ring) - 1)
		for j := range i {
			*l.at(j) = *l.at(j + 1)
		}
	} else {
		for j := l.size - 1; j > i; j-- {
			*l.at(j) = *l.at(j - 1)
		}
	}
	*l.at(i) = v
}

// RemoveAt takes out the element at a position, and returns it.
func (l *List[T]) RemoveAt(i int) T {
	var zero T
	v := l.At(i)
	if l.size--; i <= l.size/2 {
		for j := i; j > 0; j-- {
			*l.at(j) = *l.at(j - 1)
		}
		*l.at(0) = zero
		l.first = (l.first + 1) & (len(l.ring) - 1)
	} else {
		for j := i; j < l.size; j++ {
			*l.at(j) = *l.at(j + 1)
		}
		*l.at(l.size) = zero
	}
	return v
}

// Index returns the position of the first element that equals v, as by [Value.Equal], or -1.
func (l *List[T]) Index(v T) int {
	wanted := ValueOf(v)
	for i := range l.size {
		if wanted.Equal(ValueOf(*l.at(i))) {
			return i
		}
	}
	return -1
}

// Remove takes out the first element that equals v, and reports whether there was one.
func (l *List[T]) Remove(v T) bool {
	i := l.Index(v)
	if i >= 0 {
		l.RemoveAt(i)
	}
	return i >= 0
}

// Clear empties the list.
func (l *List[T]) Clear() {
	clear(l.ring)
	l.first, l.size = 0, 0
}

// Slice returns a copy of the elements.
func (l *List[T]) Slice() []T {
	elements := make([]T, l.size)
	for i := range elements {
		elements[i] = *l.at(i)
	}
	return elements
}

// String gives the list as in "[1, 2]".
func (l *List[T]) String() string { return ValueOf(l).String() }

func (l *List[T]) slice() any { return l.Slice() }
