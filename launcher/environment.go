package launcher

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
)

// federateSeed derives a federate's seed from what identifies it in a study,
// so that adding or reordering federates leaves the others' seeds alone. The
// range, 1 to 2^31-2, suits every generator down to the old Lehmer ones.
//
// Users' recorded results depend on this formula: never change it.
func federateSeed(runSeed int64, replication int, name string) int64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d/%d/%s", runSeed, replication, name))
	return 1 + int64(binary.BigEndian.Uint64(sum[:])%(math.MaxInt32-1))
}

// environment returns inherited with the variables that tell a federate how to
// join. One that has no value in this run is removed.
func (f *File) environment(inherited []string, rtiURL, name string, seed int64) []string {
	env := slices.Clone(inherited)
	for _, v := range []struct{ name, value string }{
		{wire.EnvRTI, rtiURL},
		{wire.EnvFederation, f.Federation},
		{wire.EnvFederate, name},
		{wire.EnvUntil, f.Until.String()},
		{wire.EnvSeed, strconv.FormatInt(seed, 10)},
	} {
		env = slices.DeleteFunc(env, func(entry string) bool { return strings.HasPrefix(entry, v.name+"=") })
		if v.value != "" {
			env = append(env, v.name+"="+v.value)
		}
	}
	return env
}
