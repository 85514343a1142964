package java

import (
	"slices"

	"github.com/tactus-rti/tactus/eventgraph"
)

// IsList is instanceof for a list of any elements.
func IsList(object any) bool { return Is[interface{ Len() int }](object) }

// Add is a list's add, used as a value.
func Add[T any](l *eventgraph.List[T], element T) bool {
	l.Add(element)
	return true
}

// IndexObject is a list's indexOf, for what may not be of its elements' type.
func IndexObject[T any](l *eventgraph.List[T], object any) int32 {
	for i := range l.Len() {
		if eventgraph.ValueOf(l.At(i)).Equal(eventgraph.ValueOf(object)) {
			return int32(i)
		}
	}
	return -1
}

// RemoveObject is a list's remove, likewise.
func RemoveObject[T any](l *eventgraph.List[T], object any) bool {
	i := IndexObject(l, object)
	if i >= 0 {
		l.RemoveAt(int(i))
	}
	return i >= 0
}

// Last is a list's getLast.
func Last[T any](l *eventgraph.List[T]) T { return l.At(l.Len() - 1) }

// RemoveLast is a list's removeLast.
func RemoveLast[T any](l *eventgraph.List[T]) T { return l.RemoveAt(l.Len() - 1) }

// Peek returns a list's first element, or nil.
func Peek[T any](l *eventgraph.List[T]) any {
	if l.Len() == 0 {
		return nil
	}
	return l.At(0)
}

// Poll takes out a list's first element, or returns nil.
func Poll[T any](l *eventgraph.List[T]) any {
	if l.Len() == 0 {
		return nil
	}
	return l.RemoveAt(0)
}

// PeekLast returns a list's last element, or nil.
func PeekLast[T any](l *eventgraph.List[T]) any {
	if l.Len() == 0 {
		return nil
	}
	return Last(l)
}

// PollLast takes out a list's last element, or returns nil.
func PollLast[T any](l *eventgraph.List[T]) any {
	if l.Len() == 0 {
		return nil
	}
	return RemoveLast(l)
}

// AddAll is a list's addAll.
func AddAll[T any](l, other *eventgraph.List[T]) bool {
	for _, element := range other.Slice() {
		l.Add(element)
	}
	return other.Len() > 0
}

// Copy is a list's clone.
func Copy[T any](l *eventgraph.List[T]) *eventgraph.List[T] {
	copied := new(eventgraph.List[T])
	AddAll(copied, l)
	return copied
}

// EqualLists is a list's equals, which unlike == compares the elements.
func EqualLists(a, b any) bool {
	x, _ := eventgraph.ValueOf(a).Elements()
	y, _ := eventgraph.ValueOf(b).Elements()
	return IsList(a) && IsList(b) && slices.EqualFunc(x, y, eventgraph.Value.Equal)
}
