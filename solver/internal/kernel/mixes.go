package kernel

import "math"

// LinkCost is the price of the cheapest mix, with the bits that Apply gives.
func (m *Mixes) LinkCost(load, length, band float64) float64 {
	return ramped{m, 0}.linkCost(load, length, band)
}

// Delta is the change that a trade makes in the cost of all modules.
func (m *Mixes) Delta(t *Trade) float64 { return ramped{m, 0}.delta(t) }

// Apply changes the flows and the module costs in all rows. It leaves the traffic to Transfer.
func (m *Mixes) Apply(t *Trade) { ramped{m, 0}.apply(t) }

// SoftMixes lets the search see where a link is about to take a cheaper mix: a link that has just passed a step pays
// for it gradually, over a load of Ramp. The first module, and a load beyond the table, are paid in full.
type SoftMixes struct {
	*Mixes
	Ramp float64 // at 0, the costs are those of Mixes
}

// LinkCost is the soft price of a link, with the bits that Apply gives.
func (s SoftMixes) LinkCost(load, length, band float64) float64 {
	return s.ramped().linkCost(load, length, band)
}

// Delta is the change that a trade makes in the soft cost of all modules.
func (s SoftMixes) Delta(t *Trade) float64 { return s.ramped().delta(t) }

// Apply is that of Mixes, with soft costs.
func (s SoftMixes) Apply(t *Trade) { s.ramped().apply(t) }

func (s SoftMixes) ramped() ramped {
	if grains := s.Ramp * s.perLoad; grains > sameWithin {
		return ramped{s.Mixes, 1 / grains}
	}
	return ramped{s.Mixes, 0}
}

// ramped does the work of both.
type ramped struct {
	*Mixes
	slope float64 // the share of a step that each grain past its corner pays; 0 for the true cost
}

func (m ramped) linkCost(load, length, band float64) float64 {
	grains := Larger(load*m.perLoad, 0)
	if grains > m.beyond-1 {
		return m.Cost(load, length)
	}
	q := int(grains)
	if float64(q) < grains {
		q++
	}
	e := &m.entries[int(band)+q]
	if m.slope == 0 {
		return e.mix.At(length)
	}
	unpaid := Larger(float64((e.corner-grains)*m.slope)+1, 0)
	return e.mix.At(length) - float64(e.step.At(length)*unpaid)
}

// cost prices the link in a column of a row.
func (m ramped) cost(row []float64, c, stride int, out, in float64) float64 {
	return m.linkCost(Larger(out, in), row[UnitPrice*stride+c], row[Band*stride+c])
}

func (m ramped) delta(t *Trade) float64 {
	outer := m.outerDelta(t)
	if math.IsNaN(outer) { // a vector form has met a load beyond the table
		outer = m.plainOuterDelta(t)
	}
	link, out, in := t.inner()
	return m.cost(link, 0, t.Stride, out, in) - link[ModuleCost*t.Stride] + outer
}

func (m ramped) apply(t *Trade) {
	link, out, in := t.inner()
	if !m.applyOuter(t) {
		m.priceOuter(t)
	}
	t.finish(out, in, m.cost(link, 0, t.Stride, out, in))
}

// plainOuterDelta is the part of the delta that falls on the links of A and B to all other clusters.
func (m ramped) plainOuterDelta(t *Trade) float64 {
	var sum laneSums
	rowA, rowB, nodeI, nodeJ, stride := t.row(t.A), t.row(t.B), t.node(t.I), t.node(t.J), t.Stride
	for c := range t.Hubs {
		if c == t.A || c == t.B {
			continue
		}
		out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
		fromA := m.cost(rowA, c, stride, rowA[c]-out, rowA[stride+c]-in) - rowA[ModuleCost*stride+c]
		fromB := m.cost(rowB, c, stride, rowB[c]+out, rowB[stride+c]+in) - rowB[ModuleCost*stride+c]
		sum[c%Lanes] += fromA + fromB
	}
	return sum.total()
}

// plainApplyOuter changes the flows of those links in the rows of A and B. A vector form prices them too, if it can.
func (m ramped) plainApplyOuter(t *Trade) (priced bool) {
	t.moveFlows()
	return false
}

func (m ramped) priceOuter(t *Trade) {
	stride := t.Stride
	for _, row := range [...][]float64{t.row(t.A), t.row(t.B)} {
		for c := range t.Hubs {
			row[ModuleCost*stride+c] = m.cost(row, c, stride, row[c], row[stride+c])
		}
		row[ModuleCost*stride+t.A], row[ModuleCost*stride+t.B] = 0, 0
	}
}
