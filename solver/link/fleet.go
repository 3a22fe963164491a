// Package link prices the vehicles or cables on a link: the cheapest mix of modules that carries a load.
package link

import (
	"errors"
	"math"
)

// Slack is how far, relatively, a load may lie above a capacity and still fit.
const Slack = 1e-9

// MaxTypes is the most module types that a fleet may have.
const MaxTypes = 16

// maxTrials bounds the search for one mix, at some milliseconds.
const maxTrials = 2_000_000

// ErrTooManyMixes means that the cheapest mix could not be proved in reasonable time.
var ErrTooManyMixes = errors.New("the module types cost so nearly the same per unit of capacity that the cheapest mix " +
	"cannot be proved: round their capacities, or offer fewer types")

// Fits reports whether a load fits a capacity.
func Fits(load, capacity float64) bool { return load*(1-Slack) <= capacity }

// Module is a type of vehicle or cable.
type Module struct {
	Name            string
	Capacity        float64 // above 0
	Cost            float64
	CostPerDistance float64
}

// Price is the cost of one module on a link of that length.
func (m Module) Price(distance float64) float64 { return m.Cost + m.CostPerDistance*distance }

// Fleet is the module types on offer for one kind of link. The zero value has none, and carries anything for nothing.
type Fleet struct {
	Modules []Module
	grain   float64 // divides every capacity; 0 where no short decimal does
	grains  []int64 // each capacity in grains
	period  [][]int // period[a][b] modules of type a carry just as much as some number of type b
}

// NewFleet takes at most MaxTypes types.
func NewFleet(modules []Module) Fleet {
	f := Fleet{Modules: modules}
	f.grain, f.grains = commonGrain(modules)
	for _, a := range f.grains {
		row := make([]int, len(modules))
		for j, b := range f.grains {
			row[j] = int(min(b/gcd(a, b), math.MaxInt32))
		}
		f.period = append(f.period, row)
	}
	return f
}

func commonGrain(modules []Module) (float64, []int64) {
	for scale := 1.0; scale <= 1e9 && len(modules) > 0; scale *= 10 {
		var grains []int64
		var divisor int64
		for _, m := range modules {
			scaled := m.Capacity * scale
			if whole := math.Round(scaled); whole >= 1 && whole < 1e15 && math.Abs(scaled-whole) <= 1e-15*whole {
				grains = append(grains, int64(whole))
				divisor = gcd(divisor, int64(whole))
			}
		}
		if len(grains) == len(modules) {
			for i := range grains {
				grains[i] /= divisor
			}
			return float64(divisor) / scale, grains
		}
	}
	return 0, nil
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Mix is a set of modules on a link.
type Mix struct {
	Counts   map[string]int // the types in use
	Capacity float64
	Cost     float64
}

// Cheapest returns exactly the cheapest mix that carries the load over the distance. Its error tells that the fleet is
// slow to price, and serves to refuse one before a search.
func (f *Fleet) Cheapest(load, distance float64) (Mix, error) {
	var c cover
	c.solve(f, load, distance)
	if c.trials > maxTrials {
		return Mix{}, ErrTooManyMixes
	}
	return c.mix(f, distance), nil
}

// Mix returns the mix that a Table prices, and so cannot fail on a plan that a search has made. That is the cheapest,
// but for a load that is both too large to count in grains and too hard to prove: it gets the best of two million mixes.
func (f *Fleet) Mix(load, distance float64) Mix {
	var c cover
	c.solve(f, load, distance)
	return c.mix(f, distance)
}

func (c *cover) mix(f *Fleet, distance float64) Mix {
	mix := Mix{Counts: map[string]int{}}
	for at, m := range c.order[:len(f.Modules)] {
		if count := c.bestCounts[at]; count > 0 {
			module := f.Modules[m]
			mix.Counts[module.Name] = int(count)
			mix.Capacity += count * module.Capacity
			mix.Cost += count * module.Price(distance)
		}
	}
	return mix
}

// cover is a branch and bound over module counts. The types stand in order of price per unit of capacity. It
// enumerates the counts of all but the first, which fills what is left.
type cover struct {
	order                 [MaxTypes]int
	capacity, price, most [MaxTypes]float64
	counts, bestCounts    [MaxTypes]float64
	unit                  float64 // the lowest price of a unit of capacity
	best, floor           float64 // no mix costs less than floor
	trials                int
}

func (c *cover) solve(f *Fleet, load, distance float64) {
	if len(f.Modules) == 0 || load <= 0 {
		return
	}
	var units [MaxTypes]float64
	for m, module := range f.Modules {
		units[m] = module.Price(distance) / module.Capacity
		at := m
		for ; at > 0 && units[c.order[at-1]] > units[m]; at-- {
			c.order[at] = c.order[at-1]
		}
		c.order[at] = m
	}
	for at, m := range c.order[:len(f.Modules)] {
		c.capacity[at], c.price[at], c.most[at] = f.Modules[m].Capacity, f.Modules[m].Price(distance), math.Inf(1)
		// A whole period of this type can be traded for a cheaper type at no loss.
		for _, cheaper := range c.order[:at] {
			if f.grain > 0 {
				c.most[at] = min(c.most[at], float64(f.period[m][cheaper]-1))
			}
		}
	}
	load *= 1 - Slack
	c.unit, c.best = units[c.order[0]], math.Inf(1)
	c.floor = c.unit * load
	if f.grain > 0 {
		c.floor = c.unit * math.Ceil(load/f.grain) * f.grain
	}
	c.branch(len(f.Modules)-1, load, 0)
	if c.trials > maxTrials && f.grain > 0 && load/f.grain <= maxLines {
		c.countGrains(f, int64(math.Ceil(load/f.grain)))
	}
}

// countGrains finds the cheapest mix for each number of grains in turn, as a Table does.
func (c *cover) countGrains(f *Fleet, grains int64) {
	cost, lastType := make([]float64, grains+1), make([]uint8, grains+1)
	for q := int64(1); q <= grains; q++ {
		cost[q] = math.Inf(1)
		for at, m := range c.order[:len(f.Modules)] {
			if total := cost[max(0, q-f.grains[m])] + c.price[at]; total < cost[q] {
				cost[q], lastType[q] = total, uint8(at)
			}
		}
	}
	c.best, c.bestCounts = cost[grains], [MaxTypes]float64{}
	for q := grains; q > 0; q -= f.grains[c.order[lastType[q]]] {
		c.bestCounts[lastType[q]]++
	}
}

func (c *cover) branch(at int, rest, spent float64) {
	if at == 0 || rest <= 0 {
		clear(c.counts[:at+1])
		c.counts[0] = max(0, math.Ceil(rest/c.capacity[0]))
		if total := spent + c.counts[0]*c.price[0]; total < c.best {
			c.best, c.bestCounts = total, c.counts
		}
		return
	}
	for count := 0.0; count <= c.most[at]; count++ {
		left, paid := rest-count*c.capacity[at], spent+count*c.price[at]
		c.trials++
		if max(paid+max(left, 0)*c.unit, c.floor)*(1+1e-13) >= c.best || c.trials > maxTrials {
			return
		}
		c.counts[at] = count
		c.branch(at-1, left, paid)
		if left <= 0 {
			return
		}
	}
}
