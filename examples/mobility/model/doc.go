// Package model holds the two models of the mobility example, [Lift] and [Theatre].
//
// They know nothing of the RTI, and work on pointers to plain ships and berths. When
// those belong to a World the models are coupled. [Schedule] and [Replay] run the same
// code one model after the other. Times are in days.
package model

//go:generate go run ../../../cmd/rtid fom gen ../mobility.xml --package model --out fom.go
