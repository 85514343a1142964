package junction

import (
	"bytes"
	"encoding/gob"
)

// State saves a model for a checkpoint, and restores it. It takes only exported fields,
// which is why the models have no others.
type State[M any] struct{ model *M }

// StateOf returns the state of a model.
func StateOf[M any](model *M) State[M] { return State[M]{model} }

// Save returns all of the model, its random streams included.
func (s State[M]) Save(string) ([]byte, error) {
	var saved bytes.Buffer
	err := gob.NewEncoder(&saved).Encode(s.model)
	return saved.Bytes(), err
}

// Restore replaces the model.
func (s State[M]) Restore(saved []byte) error {
	*s.model = *new(M) // gob leaves out zeros
	return gob.NewDecoder(bytes.NewReader(saved)).Decode(s.model)
}
