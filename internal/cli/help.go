package cli

import (
	"strings"

	"github.com/alecthomas/kong"
)

// exampleHeading starts the last part of a command's Help text.
const exampleHeading = "Example:"

// gatherExamples gives the program, and each group of commands in it, the
// examples of the commands below.
func gatherExamples(k *kong.Kong) error {
	return kong.Visit(k.Model.Node, func(v kong.Visitable, next kong.Next) error {
		if group, ok := v.(*kong.Node); ok && len(group.Children) > 0 {
			group.Detail = "Examples:\n"
			for _, command := range group.Leaves(true) {
				_, example, _ := strings.Cut(command.Detail, exampleHeading)
				group.Detail += "\n" + strings.Trim(example, "\n")
			}
		}
		return next(nil)
	})
}
