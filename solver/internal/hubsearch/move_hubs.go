package hubsearch

// The moves that change the hubs. Each price is the change in cost, and then the change in penalty.

// trunk is the whole cost of a backbone link between two hubs.
func (s *state) trunk(k, l int32, out, in float64) float64 {
	there, back := s.distance(k, l), s.distance(l, k)
	return s.BackboneRate*(out*there+in*back) + s.modules(out, in, s.unitPriceAt((there+back)/2))
}

// trunkNow is the whole cost of the link between two clusters as it stands.
func (s *state) trunkNow(a, c int32) float64 {
	row, stride := s.rows[int(a)*rowParts*s.stride+int(c):], s.stride
	return row[moduleCost*stride] + s.BackboneRate*(row[0]*row[lengthOut*stride]+row[stride]*row[lengthIn*stride])
}

// reconnect is the change in access cost when some nodes go from one hub to another.
func (s *state) reconnect(nodes []int32, from, to int32) float64 {
	before, after := s.access[int(from)*s.n:], s.access[int(to)*s.n:]
	delta := 0.0
	for _, i := range nodes {
		delta += after[i] - before[i]
	}
	return delta
}

// priceRecentre prices making node k the hub of its own cluster, whose members are given.
func (s *state) priceRecentre(k int32, members []int32) (delta, fine float64) {
	a := s.of[k]
	old := s.hub[a]
	delta = s.Hubs.Cost[k] - s.Hubs.Cost[old] + s.reconnect(members, old, k)
	out, in := s.row(a, flowOut), s.row(a, flowIn)
	for c, l := range s.hub {
		if c := int32(c); c != a {
			delta += s.trunk(k, l, out[c], in[c]) - s.trunkNow(a, c)
		}
	}
	return delta, s.hubPenalty(a) * (s.over(s.load[a], k) - s.over(s.load[a], old))
}

func (s *state) applyRecentre(k int32, delta float64) {
	a := s.of[k]
	s.hub[a] = k
	s.measure(a, int32(s.p))
	for c := range int32(s.p) {
		if c != a {
			cost := s.modules(*s.cell(a, flowOut, c), *s.cell(a, flowIn, c), *s.cell(a, unitPrice, c))
			*s.cell(a, moduleCost, c), *s.cell(c, moduleCost, a) = cost, cost
		}
	}
	s.cost += delta
	s.tally()
}

// priceOpen prices making node k, which is awake and no hub, a hub that serves only itself.
func (s *state) priceOpen(k int32) (delta, fine float64) {
	a := s.of[k]
	old := s.hub[a]
	out, in := s.flows(k)
	rowOut, rowIn := s.row(a, flowOut), s.row(a, flowIn)
	delta = s.Hubs.Cost[k] - s.accessCost(k, old)
	for c, l := range s.hub {
		delta += s.trunk(k, l, out[c], in[c])
		if c := int32(c); c != a {
			delta += s.trunk(old, l, rowOut[c]-out[c], rowIn[c]-in[c]) - s.trunkNow(a, c)
		}
	}
	rest := s.load[a] - s.weight[k] + s.shared*(out[a]+in[a])
	return delta, s.hubPenalty(a) * (s.over(s.weight[k], k) + s.over(rest, old) - s.over(s.load[a], old))
}

// applyOpen numbers the clusters anew. It overwrites hubOf.
func (s *state) applyOpen(k int32, hubOf []int32) {
	s.assignment(hubOf)
	hubOf[k] = k
	s.stand(hubOf)
}

// priceClose prices closing cluster a's hub and sending all its members to cluster b.
func (s *state) priceClose(a, b int32, members []int32) (delta, fine float64) {
	k, l := s.hub[a], s.hub[b]
	outA, inA, outB, inB := s.row(a, flowOut), s.row(a, flowIn), s.row(b, flowOut), s.row(b, flowIn)
	delta = s.reconnect(members, k, l) - s.Hubs.Cost[k] - s.trunkNow(a, b)
	for c, other := range s.hub {
		if c := int32(c); c != a && c != b {
			delta += s.trunk(l, other, outA[c]+outB[c], inA[c]+inB[c]) - s.trunkNow(a, c) - s.trunkNow(b, c)
		}
	}
	merged := s.load[a] + s.load[b] - s.shared*(outA[b]+inA[b])
	return delta, s.hubPenalty(a) * (s.over(merged, l) - s.over(s.load[a], k) - s.over(s.load[b], l))
}

// applyClose numbers the clusters anew. It overwrites hubOf.
func (s *state) applyClose(a, b int32, hubOf []int32) {
	s.assignment(hubOf)
	for i, c := range s.of {
		if c == a {
			hubOf[i] = s.hub[b]
		}
	}
	s.stand(hubOf)
}
