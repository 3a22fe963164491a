package link

import (
	"cmp"
	"math"
	"slices"
)

// maxLines bounds a table's size and the time to build it. Loads beyond it are priced one by one.
const maxLines = 1 << 16

// Line is the cost of one mix as a function of the link's length.
type Line struct{ Fixed, PerDistance float64 }

// At is the cost at a length.
func (l Line) At(length float64) float64 { return l.Fixed + float64(l.PerDistance*length) }

// Crossing is the length at which two lines cost the same.
func (l Line) Crossing(other Line) float64 {
	return (other.Fixed - l.Fixed) / (l.PerDistance - other.PerDistance)
}

// Table gives the cost of the cheapest mix in a few steps, for the search's inner loops. For each load, in grains, it
// holds the mixes that are cheapest at some distance: the lower envelope of their lines. One table serves every link.
type Table struct {
	fleet    Fleet
	perGrain float64
	first    []int32 // the lines of q grains are lines[first[q]:first[q+1]]
	lines    []Line
}

// NewTable prepares for loads up to maxLoad on links up to maxDistance long.
func NewTable(fleet Fleet, maxLoad, maxDistance float64) *Table {
	t := &Table{fleet: fleet}
	if len(fleet.Modules) < 2 || fleet.grain == 0 {
		return t
	}
	t.perGrain = (1 - Slack) / fleet.grain
	t.first, t.lines = []int32{0, 1}, []Line{{}}
	var options []Line
	for q := int64(1); float64(q-1) <= maxLoad*t.perGrain && len(t.lines) < maxLines; q++ {
		options = options[:0]
		for m, module := range fleet.Modules {
			rest := max(0, q-fleet.grains[m])
			for _, l := range t.Lines(int(rest)) {
				options = append(options, Line{l.Fixed + module.Cost, l.PerDistance + module.CostPerDistance})
			}
		}
		t.lines = append(t.lines, envelope(options, maxDistance)...)
		t.first = append(t.first, int32(len(t.lines)))
	}
	return t
}

// Grains tells that a load takes load*perLoad grains, rounded up, and that the table has the lines of up to most grains.
// Most is below 0 for a fleet that is priced without lines.
func (t *Table) Grains() (perLoad float64, most int) { return t.perGrain, len(t.first) - 2 }

// Lines lists the mixes for a number of grains, from the one for the shortest links to the one for the longest.
func (t *Table) Lines(grains int) []Line { return t.lines[t.first[grains]:t.first[grains+1]] }

// envelope keeps, in place, the lines that are lowest somewhere between distance 0 and maxDistance.
func envelope(lines []Line, maxDistance float64) []Line {
	slices.SortFunc(lines, func(a, b Line) int {
		return cmp.Or(cmp.Compare(a.Fixed, b.Fixed), cmp.Compare(a.PerDistance, b.PerDistance))
	})
	hull := lines[:1]
	for _, l := range lines[1:] {
		if last := hull[len(hull)-1]; l.PerDistance >= last.PerDistance*(1-1e-14) || last.Crossing(l) > maxDistance {
			continue
		}
		for n := len(hull); n > 1 && hull[n-1].Crossing(l) <= hull[n-2].Crossing(hull[n-1]); n-- {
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
		for _, l := range t.Lines(q) {
			if cost := l.At(distance); cost < best {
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
