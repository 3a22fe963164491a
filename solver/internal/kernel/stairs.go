package kernel

// Stairs is the number of modules of one type as a function of a link's load.
//
// Sharp stairs are the true count. Soft ones let the search see where a link is about to save a module: the last
// module is paid in full only once it is 1/Steepness full. At steepness 1, the least, they are a ramp, which forgets how
// well a plan happens to be trimmed. Soft stairs still charge the waste that a link is expected to have, and one module
// at least; without that they would favour many hubs and long links.
type Stairs struct{ PerModule, Steepness, Waste, Least float64 }

// Count rounds by conversion, since math.Ceil is slow on a CPU without SSE4.1. The forms agree up to 2^51 modules.
func (s *Stairs) Count(out, in float64) float64 {
	need := float64(Larger(out, in) * s.PerModule)
	full := float64(int64(need))
	last := float64((need - full) * s.Steepness)
	if last > 1 {
		last = 1
	}
	return Larger(full+last+s.Waste, s.Least)
}

// Delta is the change that a trade makes in the cost of all modules.
func (s *Stairs) Delta(t *Trade) float64 {
	link, out, in := t.inner()
	return float64(link[UnitPrice*t.Stride]*s.Count(out, in)) - link[ModuleCost*t.Stride] + s.outerDelta(t)
}

// Apply changes the flows and the module costs in all rows. It leaves the traffic to Transfer.
func (s *Stairs) Apply(t *Trade) {
	link, out, in := t.inner()
	s.applyOuter(t)
	t.finish(out, in, link[UnitPrice*t.Stride]*s.Count(out, in))
}

// plainOuterDelta is the part of Delta that falls on the links of A and B to all other clusters.
func (s *Stairs) plainOuterDelta(t *Trade) float64 {
	var sum laneSums
	rowA, rowB, nodeI, nodeJ, stride := t.row(t.A), t.row(t.B), t.node(t.I), t.node(t.J), t.Stride
	for c := range t.Hubs {
		if c == t.A || c == t.B {
			continue
		}
		out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
		price, cost := UnitPrice*stride+c, ModuleCost*stride+c
		fromA := float64(rowA[price]*s.Count(rowA[c]-out, rowA[stride+c]-in)) - rowA[cost]
		fromB := float64(rowB[price]*s.Count(rowB[c]+out, rowB[stride+c]+in)) - rowB[cost]
		sum[c%Lanes] += fromA + fromB
	}
	return sum.total()
}

// plainApplyOuter changes those links in the rows of A and B.
func (s *Stairs) plainApplyOuter(t *Trade) {
	t.moveFlows()
	stride := t.Stride
	for _, row := range [...][]float64{t.row(t.A), t.row(t.B)} {
		for c := range t.Hubs {
			row[ModuleCost*stride+c] = row[UnitPrice*stride+c] * s.Count(row[c], row[stride+c])
		}
		row[ModuleCost*stride+t.A], row[ModuleCost*stride+t.B] = 0, 0
	}
}
