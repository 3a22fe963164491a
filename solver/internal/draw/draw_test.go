package draw

import (
	"math"
	"testing"

	"hubd/solver"
)

func TestChoicesFromOneNumberAreEvenAndIndependent(t *testing.T) {
	const rounds = 120_000
	e := solver.NewEffort(1, 0, 0, nil)
	var seen [3][4]float64
	var chances, early, tolerance float64
	for range rounds {
		b := From(e)
		b.Intn(1_000_003)
		seen[b.Intn(3)][b.Intn(4)]++
		if b.Chance(5, 8) {
			chances++
		}
		early += float64(b.Early(2))
		tolerance += b.Tolerance()
	}
	near := func(what string, sum, mean float64) {
		if math.Abs(sum/rounds/mean-1) > 0.04 {
			t.Errorf("%s has the mean %v, want %v", what, sum/rounds, mean)
		}
	}
	for _, row := range seen {
		for _, count := range row {
			near("a pair of choices", count, 1.0/12)
		}
	}
	near("Chance", chances, 5.0/8)
	near("Early", early, 1.0/4)
	near("Tolerance", tolerance, 1)
}
