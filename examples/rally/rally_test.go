package main

import (
	"os"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/examples/internal/exampletest"
	"github.com/tactus-rti/tactus/launcher"
)

// The README shows this example whole, and what it prints.
func TestReadmeIsTrue(t *testing.T) {
	printed := exampletest.Run(t, func(*launcher.File) {}).Report
	readme := read(t, "../../README.md")
	_, program, _ := strings.Cut(read(t, "main.go"), "\n")
	for _, want := range []string{program, read(t, "federation.yaml"), printed} {
		if !strings.Contains(readme, want) {
			t.Errorf("the README does not show\n%s", want)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}
