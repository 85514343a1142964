package study

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// header is a journal's first line, and says which model its results are of.
type header struct {
	Version int               `json:"version"`
	Model   map[string]string `json:"model"`           // digests of the settings and the fixed inputs
	Files   map[string]string `json:"files,omitempty"` // and of the other inputs
}

func (s *Study) header(inputs watch) header {
	sweep, _ := json.Marshal(s.Axes) // the values are JSON
	h := header{Version: journalVersion, Files: map[string]string{}, Model: map[string]string{
		"the name": s.Name, "the seed": fmt.Sprint(s.Seed), "the end time": s.Until.String(), "the sweep": digest(string(sweep)),
	}}
	for name, value := range s.Settings {
		h.Model[name] = digest(value)
	}
	for _, input := range inputs {
		if input.Fixed {
			h.Model[input.Name] = input.digest
		} else {
			h.Files[input.Name] = input.digest
		}
	}
	return h
}

func digest(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// modelChanges names the settings and fixed inputs that differ.
func (h header) modelChanges(old header) (names []string) {
	both := maps.Clone(h.Model)
	maps.Copy(both, old.Model)
	for _, name := range slices.Sorted(maps.Keys(both)) {
		if h.Model[name] != old.Model[name] {
			names = append(names, name)
		}
	}
	return names
}

// fileChanges names the other inputs that differ. One that the model has written is no
// input, and nor is one that it can do without, which is most often an output too.
func (h header) fileChanges(old header, written map[string]bool) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(h.Files)) {
		if was, existed := old.Files[name]; existed && was != h.Files[name] && !written[name] {
			names = append(names, name)
		}
	}
	return names
}
