package eventgraph

import "fmt"

// Token is something that passes through a model, such as a customer. It is Simkit's
// Entity. A *Token is equal only to itself.
type Token struct {
	Created float64 `json:"created"`
	Stamp   float64 `json:"stamp"` // a time for the model to set, such as that of joining a queue
}

// NewToken returns a token that is created and stamped now.
func (e *Entity) NewToken() *Token { return &Token{Created: e.sim.now, Stamp: e.sim.now} }

func (t *Token) String() string { return fmt.Sprintf("token of %.4f", t.Created) }
