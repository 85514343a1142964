package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestFOMGenPrintsOrWrites(t *testing.T) {
	status, source, stderr := runFOMCommand(t, "gen shop.xml --package shop")
	wantEqual(t, status, 0)
	wantEqual(t, stderr, shopWarning)
	wantIn(t, source, "DO NOT EDIT.\n", "\npackage shop\n", "type Shop struct", "type Sale struct")

	status, stdout, _ := runFOMCommand(t, "gen shop.xml --package shop --out shop/fom.go")
	wantEqual(t, status, 0)
	wantEqual(t, stdout, "")
	written, err := os.ReadFile("shop/fom.go")
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, string(written), source)
}

func TestFOMGenJSON(t *testing.T) {
	_, source, _ := runFOMCommand(t, "gen shop.xml --class Sale")
	for args, want := range map[string][2]string{"": {"", source}, "--out fom.go": {"fom.go", ""}} {
		status, stdout, _ := runFOMCommand(t, "gen shop.xml --class Sale --json "+args)
		wantEqual(t, status, 0)
		var got struct {
			File, Source, Package string
			Objects               []any                       `json:"object_classes"`
			Interactions          []struct{ Name, Go string } `json:"interaction_classes"`
			Datatypes, Warnings   []any
		}
		if err := json.Unmarshal([]byte(stdout), &got); err != nil {
			t.Fatal(err)
		}
		wantEqual(t, [2]string{got.File, got.Source}, want)
		wantEqual(t, [4]int{len(got.Objects), len(got.Interactions), len(got.Datatypes), len(got.Warnings)}, [4]int{0, 1, 1, 1})
		wantEqual(t, got.Package+"."+got.Interactions[0].Go, "model.Sale")
	}
}

func TestFOMGenRefuses(t *testing.T) {
	for args, want := range map[string]string{
		"gen shop.xml --out shop.xml":    "rtid fom gen did not write it",
		"gen shop.xml --class Sale,Shoe": `did you mean "Shop"?`,
		"gen shop.xml --package 1st":     "cannot be the name of a Go package",
		"gen missing.xml":                "missing.xml: cannot read it",
	} {
		status, stdout, stderr := runFOMCommand(t, args)
		if status != 1 || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, output %q, errors %q; want 1 and %q", args, status, stdout, stderr, want)
		}
	}
}

func TestFOMGenHelp(t *testing.T) {
	status, stdout, _ := runFOMCommand(t, "gen --help")
	wantEqual(t, status, 0)
	wantIn(t, stdout, "Example:", "rtid fom gen base.xml")
}
