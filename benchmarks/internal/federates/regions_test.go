package federates

import "testing"

func TestEachWindowHasAHundredthOfTheObjects(t *testing.T) {
	for index := 1; index <= 32; index++ {
		corner := (&regions{member: &member{index: index}}).window()
		for _, moves := range []int64{0, 1, 500} {
			seen := 0
			for object := range int64(10_000) {
				if p := position(object, moves); p[0] >= corner[0] && p[0] < corner[0]+windowSide && p[1] >= corner[1] && p[1] < corner[1]+windowSide {
					seen++
				}
			}
			if seen < 60 || seen > 140 {
				t.Errorf("after %d moves, federate %d sees %d of 10,000", moves, index, seen)
			}
		}
	}
}
