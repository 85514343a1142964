package ambassador_test

import (
	"encoding/hex"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/omt"
)

// useModules has the stage's federates bring all the modules in a shared folder.
func (s *stage) useModules(folder string) {
	paths, err := filepath.Glob(filepath.Join(sharedtest.Path(s.T, folder), "*.xml"))
	s.ok(err)
	s.fom = nil
	for _, path := range paths {
		module, err := omt.ReadFile(path)
		s.ok(err)
		s.fom = append(s.fom, module)
	}
}

// encodedAs checks the bytes that another vendor's federate would be given.
func (s *stage) encodedAs(fields ambassador.Fields, name, want string) {
	s.Helper()
	got := map[string]string{}
	for _, f := range fields {
		got[f.Name] = hex.EncodeToString(f.Data)
	}
	s.equal(got[name], strings.ReplaceAll(want, " ", ""))
}

func TestRPRPlatformFires(t *testing.T) {
	type location struct{ X, Y, Z float64 }
	type velocity struct{ XVelocity, YVelocity, ZVelocity float32 }
	type orientation struct{ Psi, Theta, Phi float32 }
	type moving struct {
		WorldLocation  location
		IsFrozen       bool
		Orientation    orientation
		VelocityVector velocity
	}
	type spatial struct {
		DeadReckoningAlgorithm string
		SpatialFPW             *moving
	}
	type entityType struct {
		EntityKind, Domain                     uint8
		CountryCode                            uint16
		Category, Subcategory, Specific, Extra uint8
	}
	type platform struct {
		EntityType entityType
		Spatial    spatial
	}
	type event struct {
		EventCount              uint16
		IssuingObjectIdentifier string
	}
	type weaponFire struct {
		EventIdentifier        event
		FiringLocation         location
		InitialVelocityVector  velocity
		TargetObjectIdentifier string
		WarheadType            string
		QuantityFired          uint16
	}

	s := newStage(t)
	s.useModules("foms/rpr2-modules")
	pilot := openBox(s, floatConfig{Name: "pilot", Lookahead: 0.5, Publish: []string{"Aircraft", "WeaponFire"}})
	s.fom = nil // the federation has them now
	radar := openBox(s, floatConfig{Name: "radar", Unregulated: true, Subscribe: []string{"Platform", "WeaponFire"}})

	jet := platform{entityType{1, 2, 225, 1, 3, 0, 0}, spatial{"DRM_FPW", &moving{
		WorldLocation: location{1, -2, 0.5}, Orientation: orientation{Psi: 1}, VelocityVector: velocity{2, 0, -1},
	}}}
	shot := weaponFire{event{7, "jet"}, location{1, -2, 0.5}, velocity{900, 0, 0}, "tank", "FuelAirExplosive", 2}
	s.ok(pilot.Register(s.ctx, "Aircraft", "jet"))
	s.ok(pilot.UpdateAt(s.ctx, "jet", jet, 1))
	s.ok(pilot.SendAt(s.ctx, "WeaponFire", shot, 2))
	pilot.step(pilot.Advance, 5, 5)

	now, _, err := radar.Next(s.ctx, 5)
	s.ok(err)
	seen, known := radar.Object("jet")
	s.equal([]any{now, known}, []any{1.0, true})
	var gotJet platform
	s.ok(seen.Decode(&gotJet))
	s.equal([]any{seen.Class, gotJet}, []any{"BaseEntity.PhysicalEntity.Platform", jet})
	s.encodedAs(seen.Fields, "EntityType", "01 02 00e1 01 03 00 00")
	s.encodedAs(seen.Fields, "Spatial", "02 00000000000000 3ff0000000000000 c000000000000000 3fe0000000000000 "+
		"00 000000 3f800000 00000000 00000000 40000000 00000000 bf800000")

	now, messages, err := radar.Next(s.ctx, 5)
	s.ok(err)
	s.equal([]any{now, len(messages)}, []any{2.0, 1})
	var gotShot weaponFire
	s.ok(messages[0].Decode(&gotShot))
	s.equal(gotShot, shot)
	s.encodedAs(messages[0].Fields, "EventIdentifier", "0007 6a657400")
	s.encodedAs(messages[0].Fields, "WarheadType", "0014")
}

func TestSpaceFOMLander(t *testing.T) {
	type translation struct{ Position, Velocity [3]float64 }
	type quaternion struct {
		Scalar float64
		Vector [3]float64
	}
	type rotation struct {
		AttitudeQuaternion quaternion
		AngularVelocity    [3]float64
	}
	type state struct {
		TranslationalState translation
		RotationalState    rotation
		Time               float64
	}
	type entity struct {
		ParentReferenceFrame string
		State                state
	}
	const second = 1_000_000 // the Space FOM counts microseconds

	s := newStage(t)
	s.useModules("foms/spacefom")
	lander := openBox(s, ambassador.Config[int64]{Name: "lander", Lookahead: second,
		Publish: []string{"DynamicalEntity"}, Subscribe: []string{"ModeTransitionRequest"}})
	control := openBox(s, ambassador.Config[int64]{Name: "control", Unregulated: true,
		Publish: []string{"ModeTransitionRequest"}, Subscribe: []string{"PhysicalEntity"}})

	sent := entity{"Moon", state{
		translation{[3]float64{1, 2, -2}, [3]float64{0, 0, 0.5}}, rotation{AttitudeQuaternion: quaternion{Scalar: 1}}, 2,
	}}
	s.ok(lander.Register(s.ctx, "DynamicalEntity", "eagle"))
	s.ok(lander.UpdateAt(s.ctx, "eagle", struct {
		entity
		Mass float64
	}{sent, 15103}, second))
	lander.step(lander.Advance, second, second)

	s.ok(advanceErr(control.Advance(s.ctx, second)))
	eagle, known := control.Object("eagle")
	s.equal(known, true)
	var got entity
	s.ok(eagle.Decode(&got))
	s.equal([]any{got, len(eagle.Fields)}, []any{sent, 2}) // a PhysicalEntity has no mass
	s.encodedAs(eagle.Fields, "parent_reference_frame", "00000004 004d 006f 006f 006e")
	const zero = "0000000000000000 "
	s.encodedAs(eagle.Fields, "state", "000000000000f03f 0000000000000040 00000000000000c0 "+zero+zero+"000000000000e03f "+
		"000000000000f03f "+strings.Repeat(zero, 6)+"0000000000000040")

	s.ok(control.Send(s.ctx, "ModeTransitionRequest", ambassador.Values{"execution_mode": "MTR_GOTO_FREEZE"}))
	request := lander.take(1)
	s.equal(lander.lines(request), []string{"interaction ModeTransitionRequest from=control execution_mode=MTR_GOTO_FREEZE"})
	s.encodedAs(request[0].Fields, "execution_mode", "0300")
}
