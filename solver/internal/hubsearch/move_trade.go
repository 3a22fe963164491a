package hubsearch

// trade is a shift of node i to another cluster, or its swap with node j from there. In a shift j is nobody.
// Neither is a hub.
type trade struct {
	i, j         int32
	a, b         int32   // i's cluster, and where it goes
	loadA, loadB float64 // afterwards
	out, in      float64 // what the link from a to b gains
	both         float64 // the traffic between i and j
	access, fine float64 // the changes in access cost and in penalty
}

// propose fills in the parts of a trade that take constant time. Most hopeless trades show here.
func (s *state) propose(t *trade, i, j, b int32) {
	a := s.of[i]
	hubA, hubB, stride := s.hub[a], s.hub[b], s.stride
	t.i, t.j, t.a, t.b, t.both = i, j, a, b, 0
	f := s.traffic[int(i)*2*stride:]
	outA, outB, inA, inB := f[a], f[b], f[stride+int(a)], f[stride+int(b)]
	weight := s.weight[i]
	t.access = s.accessCost(i, hubB) - s.accessCost(i, hubA)
	if j != s.nobody() {
		f, between := s.traffic[int(j)*2*stride:], s.flow[int(i)*s.n+int(j)]
		outA, outB, inA, inB = outA-f[a], outB-f[b], inA-f[stride+int(a)], inB-f[stride+int(b)]
		weight -= s.weight[j]
		t.both = between.Out + between.In
		t.access += s.accessCost(j, hubA) - s.accessCost(j, hubB)
	}
	t.out, t.in = inA-outB+t.both, outA-inB+t.both
	t.loadA = s.load[a] - weight + s.shared*(outA+inA+t.both)
	t.loadB = s.load[b] + weight - s.shared*(outB+inB-t.both)
	t.fine = 0
	if s.limited {
		t.fine = s.penalties[a].Price*(s.over(t.loadA, hubA)-s.over(s.load[a], hubA)) +
			s.penalties[b].Price*(s.over(t.loadB, hubB)-s.over(s.load[b], hubB))
	}
}

// backboneDelta is the rest of a trade's change in cost.
func (s *state) backboneDelta(t *trade) float64 {
	stride := s.stride
	rowA, rowB := s.rows[int(t.a)*rowParts*stride:], s.rows[int(t.b)*rowParts*stride:]
	nodeI, nodeJ := s.traffic[int(t.i)*2*stride:], s.traffic[int(t.j)*2*stride:]
	ab := rowA[t.b:]
	delta := 0.0
	if s.BackboneRate > 0 {
		delta = s.haul(t.i, t.b) - s.haul(t.i, t.a)
		if t.j != s.nobody() {
			// Each of the two shifts, alone, would have brought the pair's own traffic inside one cluster.
			delta += s.haul(t.j, t.a) - s.haul(t.j, t.b) + t.both*(ab[lengthOut*stride]+ab[lengthIn*stride])
		}
		delta *= s.BackboneRate
	}
	if !s.modular {
		return delta
	}
	out, in := ab[flowOut*stride]+t.out, ab[flowIn*stride]+t.in
	if s.perModule > 0 {
		return delta + ab[unitPrice*stride]*s.stairs.count(out, in) - ab[moduleCost*stride] +
			stepDelta(rowA, rowB, nodeI, nodeJ, int(t.a), int(t.b), s.p, stride, &s.stairs)
	}
	delta += s.mixes.Cost(larger(out, in), ab[unitPrice*stride]) - ab[moduleCost*stride]
	for c := range s.p {
		if c != int(t.a) && c != int(t.b) {
			out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
			a, b := rowA[c:], rowB[c:]
			delta += s.mixes.Cost(larger(a[0]-out, a[stride]-in), a[unitPrice*stride]) - a[moduleCost*stride] +
				s.mixes.Cost(larger(b[0]+out, b[stride]+in), b[unitPrice*stride]) - b[moduleCost*stride]
		}
	}
	return delta
}

// haul is the flow times the backbone distance of a node's traffic, were it in cluster a.
func (s *state) haul(i, a int32) float64 {
	return dot(s.traffic[int(i)*2*s.stride:], s.rows[(int(a)*rowParts+lengthOut)*s.stride:], s.p, s.stride)
}

// applyTrade makes a trade whose change in cost, without the penalty, is delta.
func (s *state) applyTrade(t *trade, delta float64) {
	stride, a, b := s.stride, int(t.a), int(t.b)
	rowA, rowB := s.rows[a*rowParts*stride:], s.rows[b*rowParts*stride:]
	nodeI, nodeJ := s.traffic[int(t.i)*2*stride:], s.traffic[int(t.j)*2*stride:]
	set := func(row []float64, own, c int, out, in float64) {
		out, in = row[c]+out, row[stride+c]+in
		var cost float64
		if s.perModule > 0 {
			cost = row[unitPrice*stride+c] * s.stairs.count(out, in)
		} else {
			cost = s.modules(out, in, row[unitPrice*stride+c])
		}
		mirror := s.rows[c*rowParts*stride+own:]
		row[c], row[stride+c], row[moduleCost*stride+c] = out, in, cost
		mirror[0], mirror[stride], mirror[moduleCost*stride] = in, out, cost
	}
	for c := range s.p {
		if c != a && c != b {
			out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
			set(rowA, a, c, -out, -in)
			set(rowB, b, c, out, in)
		}
	}
	set(rowA, a, b, t.out, t.in)

	s.transfer(t.i, t.a, t.b, s.awake)
	s.of[t.i] = t.b
	if t.j != s.nobody() {
		s.transfer(t.j, t.b, t.a, s.awake)
		s.of[t.j] = t.a
	} else {
		s.size[a]--
		s.size[b]++
	}
	overloaded := s.excess > 0 || t.loadA > s.room[s.hub[a]] || t.loadB > s.room[s.hub[b]]
	s.load[a], s.load[b] = t.loadA, t.loadB
	s.cost += delta
	if overloaded {
		s.tally()
	}
}
