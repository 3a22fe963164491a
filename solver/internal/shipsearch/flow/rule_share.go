package flow

import (
	"math"

	"hubd/solver"
)

const (
	priceStep  = 3  // the factor between prices of lateness, until one too low and one too high are known
	priceSteps = 48 // at most; the search is exact, and usually ends after six
)

// Pacer finds the price of lateness at which a flow just keeps its share. It holds a flow on either side of that price.
type Pacer struct {
	Early, Late Flow
	// Bracketed says that Early keeps the share and Late does not. The best flow that keeps it is then a blend of the two.
	Bracketed bool
}

// tangent is a flow's Value as a function of the price of lateness.
type tangent struct {
	atZero, slope float64
	known         bool
}

// Pace takes a solved flow to the price of lateness at which its Value is highest. It gives up as Solve does.
func (p *Pacer) Pace(f *Flow, bar float64, e *solver.Effort) bool {
	p.Bracketed = false
	if f.Lateness == nil {
		return true
	}
	var early, late tangent
	for range priceSteps {
		value, slope := f.Value(), f.tooLate(e)
		reached := early.known && late.known && value >= early.atZero+f.LatePrice*early.slope-1e-11*math.Abs(value)
		if reached || slope <= 0 && f.LatePrice == 0 || slope > 0 && f.LatePrice >= f.Fine {
			break
		}
		if now := (tangent{value - f.LatePrice*slope, slope, true}); slope > 0 {
			late = now
			p.Late.Copy(f, e)
		} else {
			early = now
			p.Early.Copy(f, e)
		}
		f.setLatePrice(f.nextLatePrice(early, late), e)
		if !f.Solve(bar, e) {
			return false
		}
	}
	p.Bracketed = early.known && late.known
	return true
}

func (f *Flow) nextLatePrice(early, late tangent) float64 {
	const farOff = priceStep * priceStep * priceStep * priceStep
	switch {
	case early.known && late.known:
		return max(0, (early.atZero-late.atZero)/(late.slope-early.slope))
	case early.known && f.LatePrice > f.LateScale && f.LatePrice < f.LateScale*farOff:
		return f.LatePrice / priceStep
	case early.known:
		return 0
	case f.LatePrice >= f.LateScale*farOff:
		return f.Fine
	}
	return min(max(f.LatePrice*priceStep, f.LateScale), f.Fine)
}

// tooLate is the lateness beyond the room for it, and below 0 where room is left.
func (f *Flow) tooLate(e *solver.Effort) float64 {
	sum := -f.LateRoom
	for a := range f.Depots {
		lateness := f.Lateness[f.Depots[a].Row]
		for _, x := range f.Depots[a].Parcels {
			sum += lateness[x.Customer] * float64(x.Amount)
		}
	}
	e.Spent += int64(2 * len(f.Demand))
	if math.Abs(sum) < 1e-11*float64(f.total) {
		return 0
	}
	return sum
}

// setLatePrice serves each customer anew, at the depots' present prices.
func (f *Flow) setLatePrice(price float64, e *solver.Effort) {
	f.LatePrice, f.carriage = price, 0
	for a := range f.Depots {
		d := &f.Depots[a]
		d.Parcels, d.Load = d.Parcels[:0], 0
		for b := range d.arcs {
			d.arcs[b].customer = stale
		}
	}
	for j, demand := range f.Demand {
		f.put(f.cheapest(int32(j)), int32(j), demand)
	}
	e.Spent += int64(len(f.Demand) * (20 + 3*len(f.Depots)))
}
