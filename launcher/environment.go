package launcher

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"net"
	"os"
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

// variables returns what tells the federate how to join. Some may have no value.
func (m *member) variables(file *File, rtiURL string) [][2]string {
	return [][2]string{
		{wire.EnvRTI, rtiURL},
		{wire.EnvCredentials, m.credentials},
		{wire.EnvFederation, file.Federation},
		{wire.EnvFederate, m.Name},
		{wire.EnvUntil, file.Until.String()},
		{wire.EnvSeed, strconv.FormatInt(m.seed, 10)},
		{wire.EnvStep, m.Step},
		{wire.EnvProperties, string(encodeProperties(m.Properties))},
		{wire.EnvGateway, m.gatewayURL},
		{wire.EnvFedPro, m.fedpro},
		{pitchOverrides, pitchSettings(m.fedpro)},
	}
}

// pitchOverrides is read by Pitch's client libraries, in preference to what a federate's own code says.
const pitchOverrides = "FEDPRO_CLIENT_OVERRIDES"

// pitchSettings adds an address to those that the user has set. Of a setting that is repeated, the last counts.
func pitchSettings(address string) string {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return ""
	}
	return strings.TrimPrefix(os.Getenv(pitchOverrides)+",connect.protocol=tcp,connect.hostname="+host+",connect.port="+port, ",")
}

// environment returns inherited with the variables. One that has no value is removed,
// so that a run inside another inherits nothing of it.
func environment(inherited []string, variables [][2]string) []string {
	env := slices.Clone(inherited)
	for _, v := range variables {
		env = slices.DeleteFunc(env, func(entry string) bool { return strings.HasPrefix(entry, v[0]+"=") })
		if v[1] != "" {
			env = append(env, v[0]+"="+v[1])
		}
	}
	return env
}
