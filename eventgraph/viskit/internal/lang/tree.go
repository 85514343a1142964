// Package lang reads the part of Java that Viskit's models use. It checks types as it
// parses, and gives a tree in which every conversion is explicit, so that the interpreter
// and the generator of Go have no rule of Java's to apply.
package lang

// Role says where a variable lives.
type Role uint8

// The roles.
const (
	Local Role = iota
	Parameter
	State
)

// Var is a variable of any role. An event's arguments are local.
type Var struct {
	Name     string
	Type     Type
	Role     Role
	Reads    int  // how many expressions read it
	Assigned bool // by an expression, after its declaration
}

// Temporary returns a variable whose name no model can have.
func Temporary(name string, t Type) *Var { return &Var{Name: name + " ", Type: t} }

// Op says what an [Expr] does.
type Op uint8

// Beside each op are the fields that it uses.
const (
	Literal     Op = iota // Value, of the type's Go type, or nil; Name is its Go if it has a name there
	Variable              // Var
	Index                 // Args: the array and the index
	Length                // Args: the array
	Unary                 // Name, as in Go; Args
	Binary                // Name, as in Go; Args, both of one type
	Conditional           // Args: the condition and the two values
	Convert               // Args. Between numbers, or to or from Object
	InstanceOf            // Args; Value is the Type
	Assign                // Args: a Variable or an Index, and the value, in which Var is the old one; After
	Call                  // Func, Args
	ListCall              // Name, of a method of List or a function in package java; Args, the list first
	ArrayCall             // Name, of a function in package java; Args, the array first
	NewList               // nothing
	NewArray              // Args: the length of each dimension that has one
	ArrayOf               // Args: the elements
)

// Expr is an expression.
type Expr struct {
	Op    Op
	Type  Type
	Args  []*Expr
	Name  string
	Value any
	Var   *Var
	Func  *Func
	After bool // the assignment's value is the old one, as in i++
}

// Any reports whether f holds for e or for anything in it.
func (e *Expr) Any(f func(*Expr) bool) bool {
	if f(e) {
		return true
	}
	for _, arg := range e.Args {
		if arg.Any(f) {
			return true
		}
	}
	return false
}

// Action says what a [Stmt] does.
type Action uint8

// Beside each action are the fields that it uses.
const (
	Do       Action = iota // Expr
	Declare                // Var, Expr
	Block                  // Body
	If                     // Expr, Body, Else
	While                  // Init, Expr, Body, Next
	DoWhile                // Body, Expr
	Each                   // Var, Expr, which is an array, Body
	Switch                 // Expr, Body, which is cases
	Case                   // Args, its constants, or none for the default; Body, from which it falls through
	Break                  //
	Continue               //
	Return                 //
	Set                    // Var, Expr: assigns a state variable, and announces it
	Announce               // Name, Expr, and for an element Index
	Schedule               // Name, Delay, Priority, Args
	Cancel                 // Name, Args
)

// Stmt is a statement, or one of an event's transitions or edges.
type Stmt struct {
	Action                       Action
	Var                          *Var
	Name                         string
	Expr, Index, Delay, Priority *Expr
	Args                         []*Expr
	Init, Body, Else, Next       []*Stmt
	Bounded                      bool // the loop is sure to end
}

// Walk calls f for each statement, and for those within it.
func Walk(body []*Stmt, f func(*Stmt)) {
	for _, s := range body {
		f(s)
		for _, inner := range [][]*Stmt{s.Init, s.Body, s.Else, s.Next} {
			Walk(inner, f)
		}
	}
}

// Element returns array[index].
func Element(array, index *Expr) *Expr {
	return &Expr{Op: Index, Type: *array.Type.Elem, Args: []*Expr{array, index}}
}

// Assignment returns the statement target = value, both of one type.
func Assignment(target, value *Expr) *Stmt {
	return &Stmt{Action: Do, Expr: &Expr{Op: Assign, Type: target.Type, Args: []*Expr{target, value}}}
}

// ForIndexes returns a loop in which i goes through the indexes of an array.
func ForIndexes(i, array *Var, body []*Stmt) *Stmt {
	old := Temporary("old", IntType)
	next := &Expr{Op: Binary, Type: IntType, Name: "+", Args: []*Expr{old.Expr(), Constant(IntType, int32(1))}}
	return &Stmt{
		Action: While, Bounded: true, Init: []*Stmt{{Action: Declare, Var: i, Expr: Zero(IntType)}}, Body: body,
		Expr: &Expr{Op: Binary, Type: BooleanType, Name: "<", Args: []*Expr{i.Expr(), {Op: Length, Type: IntType, Args: []*Expr{array.Expr()}}}},
		Next: []*Stmt{{Action: Do, Expr: &Expr{Op: Assign, Type: IntType, Var: old, Args: []*Expr{i.Expr(), next}}}},
	}
}

// Constant returns a literal. The value must be of t's Go type.
func Constant(t Type, value any) *Expr { return &Expr{Op: Literal, Type: t, Value: value} }

// Zero returns the value with which a variable starts.
func Zero(t Type) *Expr {
	if t.Kind == List {
		return &Expr{Op: NewList, Type: t}
	}
	return Constant(t, map[Kind]any{Boolean: false, Int: int32(0), Long: int64(0), Float: float32(0), Double: 0.0, String: ""}[t.Kind])
}

// Expr returns an expression that reads the variable.
func (v *Var) Expr() *Expr {
	v.Reads++
	return &Expr{Op: Variable, Type: v.Type, Var: v}
}

// Innermost returns the type of the elements that a [NewArray] leaves zero.
func (e *Expr) Innermost() Type {
	t := e.Type
	for range e.Args {
		t = *t.Held().Elem
	}
	return t
}

// TakesIndex reports whether a [ListCall] has a position as its first argument after the list.
func (e *Expr) TakesIndex() bool {
	return e.Name == "At" || e.Name == "RemoveAt" || e.Name == "Replace" || e.Name == "Insert"
}
