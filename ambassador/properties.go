package ambassador

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
)

// Properties stores the federate's properties from the federation file in v, as
// [json.Unmarshal] does. It needs no join, so they can decide the [Config]. Fields that
// the file does not mention keep their values, which are thus the defaults. So that a
// slip cannot spoil a study, a property with no field in a struct is an error.
func Properties(v any) error {
	text := os.Getenv(wire.EnvProperties)
	if text == "" {
		return nil
	}
	plain, err := respelt([]byte(text)) // so that 1e4 fits an int
	if err != nil {
		return fmt.Errorf("%s: %w", wire.EnvProperties, err)
	}
	decoder := json.NewDecoder(bytes.NewReader(plain))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(v)
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && e.Field != "" {
		return fmt.Errorf("the property %s is %s, and the model wants %v; change it in the federation file", e.Field, e.Value, e.Type)
	} else if err == nil {
		return nil
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fmt.Errorf("the model has no property %s; check its spelling in the federation file", name)
	}
	return fmt.Errorf("properties: %w", err)
}
