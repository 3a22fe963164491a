package knapsack

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomItems(r *rand.Rand) (items []Item, capacity float64) {
	for id := range r.Int32N(11) {
		items = append(items, Item{Gain: 1 + float64(r.IntN(4))/4, Weight: float64(1 + r.IntN(9)), ID: id})
	}
	return items, float64(r.IntN(30))
}

func weight(items []Item) (sum float64) {
	for _, item := range items {
		sum += item.Weight
	}
	return sum
}

func TestFillPacksTheBestItems(t *testing.T) {
	for seed := range uint64(2000) {
		items, capacity := randomItems(rand.New(rand.NewPCG(seed, 1)))
		whole, room := Fill(items, capacity)
		sound := room >= 0 && room == capacity-weight(items[:whole])
		if whole < len(items) {
			edge := items[whole]
			sound = sound && edge.Weight > room &&
				!slices.ContainsFunc(items[:whole], func(item Item) bool { return item.Gain < edge.Gain }) &&
				!slices.ContainsFunc(items[whole:], func(item Item) bool { return item.Gain > edge.Gain })
		}
		if !sound {
			t.Fatalf("seed %d: %d of %v leave %v of %v", seed, whole, items, room, capacity)
		}
	}
}

func TestPackMatchesEnumeration(t *testing.T) {
	var p Packer
	for seed := range uint64(2000) {
		items, capacity := randomItems(rand.New(rand.NewPCG(seed, 2)))
		best := 0.0
		for set := range 1 << len(items) {
			var gain, load float64
			for at, item := range items {
				gain, load = gain+float64(set>>at&1)*item.Gain*item.Weight, load+float64(set>>at&1)*item.Weight
			}
			if load <= capacity {
				best = max(best, gain)
			}
		}
		whole, most, _ := p.Pack(items, capacity)
		if math.Abs(most-best) > 1e-9 || Gain(items[:whole]) != best || weight(items[:whole]) > capacity {
			t.Fatalf("seed %d: %d of %v are packed for at most %v, and the best is %v", seed, whole, items, most, best)
		}
	}
}
