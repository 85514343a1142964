package java_test

import (
	"fmt"

	"github.com/tactus-rti/tactus/eventgraph/viskit/java"
)

func Example() {
	fmt.Println(java.Int(1e10), java.Round(-2.5), java.FloorMod[int32](-7, 3), java.Text(2.0), java.Text(1e7))
	// Output: 2147483647 -2 2 2.0 1.0E7
}
