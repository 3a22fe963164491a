package hubsearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/penalty"
)

// A cluster's row of backbone links has these parts, each state.stride long and indexed by the other cluster.
// The vector kernels rely on their order.
const (
	flowOut    = iota // traffic to the other cluster
	flowIn            // traffic from it
	unitPrice         // of one module, or the link's length where there are several types
	moduleCost        // what the link's modules cost now
	lengthOut         // distance to the other hub
	lengthIn          // distance from it
	rowParts
)

// sharp is the steepness at which a link's cost is the true step function.
const sharp = math.MaxFloat64

// state is a working solution. Clusters are numbered from 0 to p-1. With each node's traffic to and from every cluster
// at hand, a shift or a swap is priced in O(hubs) and applied in O(nodes).
type state struct {
	*model
	p      int
	stride int       // above p, and a multiple of the vector width; the lanes from p on are 0
	hub    []int32   // of each cluster
	size   []int32   // of each cluster
	load   []float64 // of each cluster
	of     []int32   // each node's cluster

	traffic []float64 // for each node, stride flows out and stride flows in; then a row of zeros, for "no node"
	rows    []float64 // for each cluster, rowParts parts

	cost, excess float64
	penalties    []penalty.Penalty // the price of a unit of excess in each cluster, which adapts
	penalty      penalty.Penalty   // its starting value, and the least that moves of hubs pay

	stairs stairs  // where the backbone has one module type
	waste  float64 // the part of a module that a link is expected to leave empty

	// Moves keep only the awake nodes' traffic current. The others still see the assignment seen.
	awake, asleep []int32
	seen          []int32

	// Scratch for stand.
	everyone, slot, heir, source []int32
	column                       []float64
}

func newState(m *model) *state {
	s := &state{model: m}
	s.shape(sharp)
	s.of, s.seen, s.slot, s.everyone = make([]int32, m.n), make([]int32, m.n), make([]int32, m.n), make([]int32, m.n)
	for i := range s.everyone {
		s.everyone[i] = int32(i)
	}
	s.awake = s.everyone
	return s
}

// shape sets the stairs. The costs must then be computed anew.
func (s *state) shape(steepness float64) {
	s.stairs = stairs{perModule: s.perModule, steepness: sharp}
	if s.perModule > 0 && steepness != sharp {
		s.stairs = stairs{s.perModule, steepness, s.waste / steepness, 1}
	}
}

// trimmedWaste is the waste at which a ramp charges the working solution's links what they really cost.
func (s *state) trimmedWaste() float64 {
	exact, low, high := stairs{s.perModule, sharp, 0, 1}, 0.0, 1.0
	for range 5 {
		ramp, surplus := stairs{s.perModule, 1, (low + high) / 2, 1}, 0.0
		for a := range int32(s.p) {
			out, in := s.row(a, flowOut), s.row(a, flowIn)
			for c, price := range s.row(a, unitPrice)[:a] {
				surplus += price * (ramp.count(out[c], in[c]) - exact.count(out[c], in[c]))
			}
		}
		if surplus >= 0 {
			high = ramp.waste
		} else {
			low = ramp.waste
		}
	}
	return (low + high) / 2
}

func (s *state) isSharp() bool { return s.stairs.steepness == sharp }

func (s *state) nobody() int32 { return int32(s.n) }

func (s *state) isHub(i int32) bool { return s.hub[s.of[i]] == i }

// flows returns a node's traffic to and from each cluster.
func (s *state) flows(i int32) (out, in []float64) {
	at := int(i) * 2 * s.stride
	return s.traffic[at : at+s.p], s.traffic[at+s.stride : at+s.stride+s.p]
}

func (s *state) row(a int32, part int) []float64 {
	at := (int(a)*rowParts + part) * s.stride
	return s.rows[at : at+s.p]
}

func (s *state) cell(a int32, part int, c int32) *float64 {
	return &s.rows[(int(a)*rowParts+part)*s.stride+int(c)]
}

// over is the excess of a load on a hub.
func (s *state) over(load float64, hub int32) float64 {
	if load > s.room[hub] {
		return load - s.Hubs.Capacity[hub]
	}
	return 0
}

// hubPenalty is the price of excess for a move of cluster a's hub.
func (s *state) hubPenalty(a int32) float64 { return larger(s.penalty.Price, s.penalties[a].Price) }

// reserve makes room for p clusters and a spare lane. It keeps the traffic, and leaves the rows to be rebuilt.
func (s *state) reserve(p int) {
	if p < s.stride {
		return
	}
	// An odd number of cache lines a node spreads a column of the table over the whole cache.
	stride := ((p+p/8)/lanes + 1 | 1) * lanes
	traffic := make([]float64, (s.n+1)*2*stride)
	for half := range 2 * s.n {
		copy(traffic[half*stride:], s.traffic[half*s.stride:half*s.stride+s.p])
	}
	s.stride, s.traffic, s.rows = stride, traffic, make([]float64, stride*rowParts*stride)
	s.heir, s.source, s.column = make([]int32, stride), make([]int32, stride), make([]float64, stride)
	s.hub, s.size, s.load = slices.Grow(s.hub, stride), make([]int32, stride), make([]float64, stride)
}

// stand makes hubOf the working solution, with the clusters in the order of their hubs. It carries the traffic table
// over from the solution before, and so takes O(nodes) for each node that changes cluster.
func (s *state) stand(hubOf []int32) {
	s.wake()
	p := 0
	for i, k := range hubOf {
		if int(k) == i {
			s.slot[i] = int32(p)
			p++
		}
	}
	s.reserve(p)

	// Each old cluster hands its column to the new cluster of its hub, unless that has one. The rest go to the spare lane.
	spare, oldP := int32(s.stride-1), s.p
	source, moved := s.source[:p], p != oldP
	for c := range source {
		source[c] = spare
	}
	s.heir[0] = spare
	for a, k := range s.hub {
		s.heir[a] = spare
		if c := s.slot[hubOf[k]]; source[c] == spare {
			source[c], s.heir[a] = int32(a), c
		}
		moved = moved || s.heir[a] != int32(a)
	}
	if moved {
		for half := range 2 * s.n {
			row := s.traffic[half*s.stride : (half+1)*s.stride]
			for c, a := range source {
				s.column[c] = row[a]
			}
			copy(row, s.column[:p])
			clear(row[p:])
		}
	}
	s.p, s.hub = p, s.hub[:0]
	for i, k := range hubOf {
		if from, to := s.heir[s.of[i]], s.slot[k]; from != to {
			s.transfer(int32(i), from, to, s.everyone)
		}
		s.of[i] = s.slot[k]
		if int(k) == i {
			s.hub = append(s.hub, k)
		}
	}
	for half := range 2 * s.n {
		s.traffic[half*s.stride+int(spare)] = 0
	}
	s.penalties = s.penalties[:0]
	for range p {
		s.penalties = append(s.penalties, s.penalty)
	}
	s.rebuild()
}

// rebuild derives the rows, the loads and the cost from the traffic.
func (s *state) rebuild() {
	clear(s.rows[:s.p*rowParts*s.stride])
	clear(s.size)
	clear(s.load)
	for i, a := range s.of {
		out, _ := s.flows(int32(i))
		sum := s.row(a, flowOut)
		for c, amount := range out {
			sum[c] += amount
		}
		s.size[a]++
		s.load[a] += s.weight[i] - s.shared*out[a]
	}
	for a := range int32(s.p) {
		in := s.row(a, flowIn)
		for c := range in {
			in[c] = *s.cell(int32(c), flowOut, a)
		}
		s.measure(a, a)
	}
	s.reprice()
}

// measure sets the lengths and the module prices of a cluster's links to the clusters below upTo.
func (s *state) measure(a, upTo int32) {
	for c, l := range s.hub[:upTo] {
		c := int32(c)
		if c == a {
			continue
		}
		there, back := s.distance(s.hub[a], l), s.distance(l, s.hub[a])
		*s.cell(a, lengthOut, c), *s.cell(c, lengthIn, a) = there, there
		*s.cell(a, lengthIn, c), *s.cell(c, lengthOut, a) = back, back
		price := s.unitPriceAt((there + back) / 2)
		*s.cell(a, unitPrice, c), *s.cell(c, unitPrice, a) = price, price
	}
}

func (s *state) unitPriceAt(length float64) float64 {
	if s.perModule > 0 {
		return s.typical.Price(length)
	}
	return length
}

// modules is the cost of the modules on a backbone link with these flows.
func (s *state) modules(out, in, price float64) float64 {
	if s.perModule > 0 {
		return price * s.stairs.count(out, in)
	}
	if s.modular {
		return s.mixes.Cost(larger(out, in), price)
	}
	return 0
}

// reprice computes every link's cost, the total and the excess anew, free of the rounding that moves add up.
func (s *state) reprice() {
	s.cost = 0
	for i, a := range s.of {
		s.cost += s.accessCost(int32(i), s.hub[a])
	}
	for a := range int32(s.p) {
		s.cost += s.Hubs.Cost[s.hub[a]]
		out, in, price := s.row(a, flowOut), s.row(a, flowIn), s.row(a, unitPrice)
		there, back := s.row(a, lengthOut), s.row(a, lengthIn)
		for c := range a {
			cost := s.modules(out[c], in[c], price[c])
			*s.cell(a, moduleCost, c), *s.cell(c, moduleCost, a) = cost, cost
			s.cost += cost + s.BackboneRate*(out[c]*there[c]+in[c]*back[c])
		}
	}
	s.tally()
}

func (s *state) tally() {
	s.excess = 0
	if s.limited {
		for a, k := range s.hub {
			s.excess += s.over(s.load[a], k)
		}
	}
}

// transfer tells some nodes that node i has gone from one cluster to another.
func (s *state) transfer(i, from, to int32, nodes []int32) {
	if len(nodes) > 0 {
		transfer(s.traffic, s.flow[int(i)*s.n:(int(i)+1)*s.n], nodes, s.stride, int(from), int(to))
	}
}

// sleep stops keeping the traffic of some nodes current, until wake. Only awake nodes may move meanwhile.
func (s *state) sleep(awake, asleep []int32) {
	s.awake, s.asleep = awake, asleep
	copy(s.seen, s.of)
}

// wake brings every node's traffic up to date, and returns how many cells that touched.
func (s *state) wake() (touched int) {
	if len(s.asleep) > 0 {
		for _, i := range s.awake {
			if s.seen[i] != s.of[i] {
				s.transfer(i, s.seen[i], s.of[i], s.asleep)
				touched += len(s.asleep)
			}
		}
	}
	s.awake, s.asleep = s.everyone, nil
	return touched
}

// assignment writes each node's hub.
func (s *state) assignment(hubOf []int32) {
	for i, a := range s.of {
		hubOf[i] = s.hub[a]
	}
}

// plan copies the working solution out. The steps must be sharp.
func (s *state) plan() solver.Plan {
	s.reprice()
	plan := solver.Plan{Sites: slices.Clone(s.hub), Genes: make([]int32, s.n), Cost: s.cost, Excess: s.excess}
	slices.Sort(plan.Sites)
	s.assignment(plan.Genes)
	return plan
}
