// Package siteset crosses and mutates sets of open sites, for the models in which that set is most of the plan.
package siteset

import (
	"cmp"
	"slices"

	"hubd/solver"
)

// Breeder changes open flags. What it leaves keeps the rules.
type Breeder struct {
	Rules *solver.Sites
	Apart func(a, b int32) float64 // how far two sites lie from each other
	Again float64                  // the chance that a mutation makes one more change
}

// ByNearness sorts sites, the nearest to the centre first.
func (b Breeder) ByNearness(sites []int32, centre int32, e *solver.Effort) {
	type spot struct {
		site  int32
		apart float64
	}
	spots := make([]spot, len(sites))
	for at, k := range sites {
		spots[at] = spot{k, b.Apart(centre, k)}
	}
	slices.SortFunc(spots, func(x, y spot) int { return cmp.Or(cmp.Compare(x.apart, y.apart), cmp.Compare(x.site, y.site)) })
	for at := range sites {
		sites[at] = spots[at].site
	}
	e.Spent += int64(80 * len(sites))
}

// Graft takes over the donor's choice in one region, if possible one in which the two differ, and returns the region.
func (b Breeder) Graft(open []bool, donor solver.Plan, e *solver.Effort) (region []int32) {
	theirs := b.Rules.Flags(donor.Sites)
	var differing []int32
	for k := range open {
		if open[k] || theirs[k] {
			region = append(region, int32(k))
		}
		if open[k] != theirs[k] {
			differing = append(differing, int32(k))
		}
	}
	if len(differing) == 0 {
		differing = region
	}
	b.ByNearness(region, differing[e.Intn(len(differing))], e)
	region = region[:min(len(region), 2+e.Intn(1+len(region)*2/3))]
	for _, k := range region {
		open[k] = theirs[k]
	}
	b.Rules.Repair(open, e)
	return region
}

// Child grafts half of the time, and mutates whatever would else be a copy of a parent.
func (b Breeder) Child(mother, father solver.Plan, e *solver.Effort) (open []bool) {
	open = b.Rules.Flags(mother.Sites)
	if !mother.Same(father) && e.Chance(0.5) {
		b.Graft(open, father, e)
	}
	if child := solver.Listed(open); slices.Equal(child, mother.Sites) || slices.Equal(child, father.Sites) {
		b.Mutate(open, e)
	}
	return open
}

// Mutate makes one change or more.
func (b Breeder) Mutate(open []bool, e *solver.Effort) {
	for again := true; again; again = e.Chance(b.Again) {
		b.change(open, e)
	}
}

// change opens a site, closes one, or moves one, most often to a place nearby.
func (b Breeder) change(open []bool, e *solver.Effort) {
	var spare, shut []int32
	count := 0
	for k := range open {
		if open[k] {
			count++
		}
		if open[k] && !b.Rules.Forced[k] {
			spare = append(spare, int32(k))
		} else if !open[k] && !b.Rules.Barred[k] {
			shut = append(shut, int32(k))
		}
	}
	switch roll := e.Intn(8); {
	case len(shut) > 0 && count < b.Rules.Max && (roll == 0 || len(spare) == 0):
		open[shut[e.Intn(len(shut))]] = true
	case len(spare) > 0 && count > b.Rules.Min && (roll == 1 || len(shut) == 0):
		open[spare[e.Intn(len(spare))]] = false
	case len(spare) > 0 && len(shut) > 0:
		leaving, at := spare[e.Intn(len(spare))], e.Intn(len(shut))
		if roll > 3 {
			b.ByNearness(shut, leaving, e)
			at = e.Early(len(shut))
		}
		open[leaving], open[shut[at]] = false, true
	}
}
