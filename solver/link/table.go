package link

import (
	"cmp"
	"math"
	"slices"
)

// maxLines bounds a table's size and the time to build it. Loads beyond it are priced one by one.
const maxLines = 1 << 16

// line is the cost of one mix as a function of the link's length.
type line struct{ fixed, perDistance float64 }

// Table gives the cost of the cheapest mix in a few steps, for the search's inner loops. For each load, in grains, it
// holds the mixes that are cheapest at some distance: the lower envelope of their lines. One table serves every link.
type Table struct {
	fleet    Fleet
	perGrain float64
	first    []int32 // the lines of q grains are lines[first[q]:first[q+1]]
	lines    []line
}

// NewTable prepares for loads up to maxLoad on links up to maxDistance long.
func NewTable(fleet Fleet, maxLoad, maxDistance float64) *Table {
	t := &Table{fleet: fleet}
	if len(fleet.Modules) < 2 || fleet.grain == 0 {
		return t
	}
	t.perGrain = (1 - Slack) / fleet.grain
	t.first, t.lines = []int32{0, 1}, []line{{}}
	var options []line
	for q := int64(1); float64(q-1) <= maxLoad*t.perGrain && len(t.lines) < maxLines; q++ {
		options = options[:0]
		for m, module := range fleet.Modules {
			rest := max(0, q-fleet.grains[m])
			for _, l := range t.lines[t.first[rest]:t.first[rest+1]] {
				options = append(options, line{l.fixed + module.Cost, l.perDistance + module.CostPerDistance})
			}
		}
		t.lines = append(t.lines, envelope(options, maxDistance)...)
		t.first = append(t.first, int32(len(t.lines)))
	}
	return t
}

// envelope keeps, in place, the lines that are lowest somewhere between distance 0 and maxDistance.
func envelope(lines []line, maxDistance float64) []line {
	slices.SortFunc(lines, func(a, b line) int {
		return cmp.Or(cmp.Compare(a.fixed, b.fixed), cmp.Compare(a.perDistance, b.perDistance))
	})
	overtakes := func(a, b line) float64 { return (b.fixed - a.fixed) / (a.perDistance - b.perDistance) }
	hull := lines[:1]
	for _, l := range lines[1:] {
		if last := hull[len(hull)-1]; l.perDistance >= last.perDistance*(1-1e-14) || overtakes(last, l) > maxDistance {
			continue
		}
		for n := len(hull); n > 1 && overtakes(hull[n-1], l) <= overtakes(hull[n-2], hull[n-1]); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, l)
	}
	return hull
}

// Cost is the price of the cheapest mix. It allocates nothing.
func (t *Table) Cost(load, distance float64) float64 {
	if grains := load * t.perGrain; grains < float64(len(t.first)-2) {
		q := int(grains)
		if float64(q) < grains {
			q++
		}
		best := math.MaxFloat64
		for _, l := range t.lines[t.first[q]:t.first[q+1]] {
			if cost := l.fixed + l.perDistance*distance; cost < best {
				best = cost
			}
		}
		return best
	}
	switch modules := t.fleet.Modules; len(modules) {
	case 0:
		return 0
	case 1:
		return math.Ceil(load*(1-Slack)/modules[0].Capacity) * modules[0].Price(distance)
	}
	return t.search(load, distance)
}

func (t *Table) search(load, distance float64) float64 {
	var c cover
	c.solve(&t.fleet, load, distance)
	return c.best
}

// Thriftiest returns the type with the lowest price per unit of capacity at a distance. The fleet must have one.
func (f *Fleet) Thriftiest(distance float64) Module {
	return slices.MinFunc(f.Modules, func(a, b Module) int {
		return cmp.Compare(a.Price(distance)/a.Capacity, b.Price(distance)/b.Capacity)
	})
}
