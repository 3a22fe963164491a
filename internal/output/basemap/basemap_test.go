package basemap

import (
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func TestPlacesLieOnLandOrAtSea(t *testing.T) {
	for name, c := range map[string]struct {
		at   orb.Point
		land bool
	}{
		"Paris": {orb.Point{2.35, 48.86}, true}, "the Channel": {orb.Point{-1, 50.2}, false}, "the Caspian": {orb.Point{51, 41}, false},
		"Honolulu, from the west": {orb.Point{202.1, 21.45}, true}, "Chukotka, from the east": {orb.Point{-181, 67}, true},
		"Chukotka, past the antimeridian": {orb.Point{183, 67}, true}, "the Bering Sea": {orb.Point{180, 58}, false},
	} {
		bounds, inside := c.at.Bound().Pad(3), false
		for _, ring := range View(bounds, 0.01).Land {
			inside = inside != planar.RingContains(orb.Ring(ring), c.at)
			if !bounds.Pad(1e-9).Contains(ring.Bound().Min) || !bounds.Pad(1e-9).Contains(ring.Bound().Max) {
				t.Errorf("%s: a ring runs out of the view", name)
			}
		}
		if inside != c.land {
			t.Errorf("%s: on land is %v", name, inside)
		}
	}
	if basel := (orb.Point{7.6, 47.6}); len(View(basel.Bound().Pad(0.3), 0.001).Borders) < 3 || len(world) > 500_000 {
		t.Errorf("three countries should meet at Basel, in at most 500 KB; the data has %d bytes", len(world))
	}
}
