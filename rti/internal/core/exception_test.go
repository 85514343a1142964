package core_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// standardExceptions returns the exceptions that each service may give.
func standardExceptions(t *testing.T) map[string][]string {
	listed := map[string][]string{}
	for _, row := range standardRows(t, "exceptions.tsv") {
		listed[row[0]] = strings.Split(row[4], ",")
	}
	return listed
}

func TestServicesGiveOnlyTheirOwnExceptions(t *testing.T) {
	listed, s := standardExceptions(t), &script{t: t}
	for _, path := range scriptPaths(t) {
		s.play(path)
	}
	if len(s.refusals) == 0 {
		t.Fatal("no script has a refusal")
	}
	for _, r := range s.refusals {
		var allowed []string
		for service := range strings.SplitSeq(r.service, "+") { // the mailbox has one call that does two services
			allowed = append(allowed, listed[service]...)
		}
		if r.service != "" && !slices.Contains(allowed, r.exception) {
			t.Errorf("%s: %s gave %s, and may give only %v", r.place, r.service, r.exception, allowed)
		}
	}
}

func TestExceptionsHaveTheStandardsNames(t *testing.T) {
	standard := map[string]bool{}
	for _, exceptions := range standardExceptions(t) {
		for _, name := range exceptions {
			standard[name] = true
		}
	}
	// A program cannot list its constants, so they are read from the source.
	source, err := os.ReadFile("exception.go")
	if err != nil {
		t.Fatal(err)
	}
	constants := regexp.MustCompile(`(\w+) +Exception = "(.*)"`).FindAllStringSubmatch(string(source), -1)
	if len(constants) == 0 {
		t.Fatal("found no constants")
	}
	for _, c := range constants {
		if name, value := c[1], c[2]; name != value || !standard[value] {
			t.Errorf("%s = %q, which is not the standard's name", name, value)
		}
	}
}
