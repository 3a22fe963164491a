package link

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func bruteForce(modules []Module, load, distance float64) float64 {
	if load <= 0 {
		return 0
	}
	best := math.Inf(1)
	for count := 0.0; len(modules) > 0 && (count-1)*modules[0].Capacity < load; count++ {
		best = min(best, count*modules[0].Price(distance)+bruteForce(modules[1:], load-count*modules[0].Capacity, distance))
	}
	return best
}

func TestMixMatchesBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 400 {
		var modules []Module
		for at := range 1 + r.IntN(4) {
			capacity := []float64{float64(3 + r.IntN(40)), float64(30+r.IntN(300)) / 10, 3 + 40*r.Float64()}[round%3]
			modules = append(modules, Module{strconv.Itoa(at), capacity, float64(r.IntN(50)), capacity * (0.8 + r.Float64()/2)})
		}
		fleet := NewFleet(modules)
		table := NewTable(fleet, 100, 30)
		for range 20 {
			load, distance := float64(r.IntN(600))/4, 30*r.Float64()
			want := bruteForce(modules, load*(1-Slack), distance)
			mix, err := fleet.Cheapest(load, distance)
			if err != nil || math.Abs(mix.Cost-want) > 1e-9*want || !Fits(load, mix.Capacity) {
				t.Fatalf("%v, load %v over %v: got %v, %v; want cost %v", modules, load, distance, mix, err, want)
			}
			if got := table.Cost(load, distance); math.Abs(got-want) > 1e-9*want {
				t.Fatalf("%v, load %v over %v: the table gives %v, want %v", modules, load, distance, got, want)
			}
		}
	}
}

func TestLoadWithinSlackFits(t *testing.T) {
	fleet := NewFleet([]Module{{Name: "van", Capacity: 0.3, Cost: 1}})
	for load, want := range map[float64]int{0: 0, 0.3 * (1 + 1e-10): 1, 0.3 * (1 + 1e-8): 2} {
		if mix, _ := fleet.Cheapest(load, 1); mix.Counts["van"] != want {
			t.Errorf("load %v takes %v, want %d vans", load, mix.Counts, want)
		}
	}
}

// Sixteen types of nearly one price for a unit of capacity defeat the branch and bound.
func TestMixAgreesWithTheTableWhereItIsHardToProve(t *testing.T) {
	for name, fraction := range map[string]float64{"in grains": 0, "without a grain": math.Pi / 10} {
		var modules []Module
		for at := range MaxTypes {
			capacity := float64(1000+at) + fraction
			modules = append(modules, Module{strconv.Itoa(at), capacity, capacity + float64(MaxTypes-at)/1000, 0})
		}
		const load = 20_500
		fleet := NewFleet(modules)
		if _, err := fleet.Cheapest(load, 1); err == nil {
			t.Fatalf("%s: the mix is not hard", name)
		}
		mix := fleet.Mix(load, 1)
		if want := NewTable(fleet, 2*load, 1).Cost(load, 1); math.Abs(mix.Cost-want) > 1e-9*want || !Fits(load, mix.Capacity) {
			t.Errorf("%s: the mix is %v, and the table gives %v", name, mix, want)
		}
	}
}
