package solver

import (
	"math"
	"testing"
)

func TestGreatCircle(t *testing.T) {
	if got := greatCircle(Point{179, 0}, Point{-91, 0}); math.Abs(got-10007.557) > 0.001 {
		t.Errorf("a quarter of the equator is %v km", got)
	}
}
