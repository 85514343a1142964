package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
)

func OfInteraction(op wire.Op) bool {
	return services[op].traits&ofInteraction != 0 || op == wire.InteractionRights
}

func ServiceName(m *wire.Message) string { return serviceName(m) }

// Calls returns every op that is a service.
func Calls() (ops []wire.Op) {
	for op, s := range services {
		if s.run != nil {
			ops = append(ops, wire.Op(op))
		}
	}
	return ops
}
