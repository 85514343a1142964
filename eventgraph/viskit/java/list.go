package java

import "github.com/tactus-rti/tactus/eventgraph"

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
