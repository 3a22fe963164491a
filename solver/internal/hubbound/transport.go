package hubbound

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/kernel"
)

// transportPace is how fast the potentials move, beside the nodes' multipliers.
const transportPace = 4.0

// side is the hubs that a group's nodes may have. A label stands for one candidate or for a block of them, and is its
// place in the table of prices.
type side struct {
	labels []int32
	home   int     // the label from which charges are measured
	of     []int32 // for each candidate by rank, the place of its label; nil where the labels are the ascending ranks
}

func (s *side) find(rank int32) int {
	if s.of != nil {
		return int(s.of[rank])
	}
	at, _ := slices.BinarySearch(s.labels, rank)
	return min(at, len(s.labels)-1)
}

// transport is the term that has the duals of a transportation problem for each bundle. The multipliers are a potential
// on each label of group a. A label of group b gets the most that keeps every sum of two within their price.
// With a node in each group and a hub in each label, no linear bound on a pair's cost is better.
type transport struct {
	bundling
	model  *model
	lanes  *lanes
	prices *prices
	sides  []side
	coarse bool // some label is a block

	begins []int32 // of each bundle's multipliers; a bundle whose group a has one label has none
	scales []float64
	rows   []int32 // where each node's charges begin, one for each label of its group
	slots  []int32 // for each lane, the place of its charge
	strips []strip
	work   int64

	charges, shares []float64 // by node and label
	duals, masses   []float64 // of one bundle
}

// newTransport takes groups that are sorted by their number of labels. A node that is in none is charged nothing.
func (m *model) newTransport(l *lanes, p *prices, g bundling, sides []side, e *solver.Effort) *transport {
	t := &transport{bundling: g, model: m, lanes: l, prices: p, sides: sides, rows: make([]int32, m.n), slots: make([]int32, l.count)}
	size, widest := 1, 1
	sideOf := make([]*side, m.n)
	for group, members := range g.groups {
		for _, i := range members {
			t.rows[i], sideOf[i], size = int32(size), &sides[group], size+len(sides[group].labels)
		}
		widest = max(widest, len(sides[group].labels))
	}
	for _, k := range l.sites {
		for at, i := range l.nodesOf[k] {
			if sideOf[i] != nil {
				t.slots[l.first[k]+at] = t.rows[i] + int32(sideOf[i].find(m.rank[k]))
			}
		}
	}
	t.gatherStrips(e)
	t.begins = make([]int32, 0, len(g.bundles)+1)
	for _, b := range g.bundles {
		t.begins = append(t.begins, int32(len(t.scales)))
		ofA, ofB := len(sides[b.a].labels), len(sides[b.b].labels)
		for at := 0; ofA > 1 && at < ofA; at++ {
			t.scales = append(t.scales, transportPace*m.usualPrice/b.total)
		}
		t.work += int64(bundleWork + ofA*(min(ofB, vectorWidth)+ofB/2) + ofA*len(g.groups[b.a]) + ofB*len(g.groups[b.b]))
	}
	t.begins = append(t.begins, int32(len(t.scales)))
	t.charges, t.shares, t.duals, t.masses = make([]float64, size), make([]float64, size), make([]float64, widest), make([]float64, widest)
	e.Spent += int64(12*l.count + 10*len(g.bundles) + 4*len(t.scales) + 2*size)
	return t
}

// bundleWork is the work of a bundle in a step, beside that of its labels.
const bundleWork = 50

// vectorWidth is the shortest row that is worth a call of the vector loop.
const vectorWidth = 8

var noPotential = []float64{0}

func (t *transport) scale() []float64 { return t.scales }

func (t *transport) potentials(multipliers []float64, bundle int) []float64 {
	if from, to := t.begins[bundle], t.begins[bundle+1]; to > from {
		return multipliers[from:to]
	}
	return noPotential
}

// dual returns the potential of a label of a bundle's group b, and the label of group a that holds it down.
func (t *transport) dual(b *bundle, potentials []float64, label int32) (least float64, holder int) {
	labels, cells, stride := t.sides[b.a].labels[:len(potentials)], t.prices.cells[int(label)*t.prices.width:], 1
	if t.prices.lopsided && !b.backward {
		cells, stride = t.prices.cells[label:], t.prices.width
	}
	least = math.Inf(1)
	for at, potential := range potentials {
		if rest := cells[int(labels[at])*stride] - potential; rest < least {
			least, holder = rest, at
		}
	}
	return least, holder
}

// allDuals is dual for every label. What it returns is valid until the next call.
func (t *transport) allDuals(b *bundle, potentials []float64) []float64 {
	width, strip := len(t.sides[b.b].labels), t.strips[b.b].forward
	if b.backward {
		strip = t.strips[b.b].backward
	}
	duals, rows := t.duals[:width], t.strips[b.a].rows[:len(potentials)]
	for y, price := range strip[int(rows[0])*width:][:width] {
		duals[y] = price - potentials[0]
	}
	for x := 1; x < len(rows); x++ {
		prices, potential := strip[int(rows[x])*width:][:width], potentials[x]
		if width >= vectorWidth {
			kernel.Lower(duals, prices, -potential)
			continue
		}
		for y, price := range prices {
			duals[y] = min(duals[y], price-potential)
		}
	}
	return duals
}

// strip has the prices to a group's labels, and from them, side by side: a row for each label of the groups before it.
type strip struct {
	forward, backward []float64
	rows              []int32 // of the group's own labels in the later strips
}

func (t *transport) gatherStrips(e *solver.Effort) {
	rowOf := make([]int32, t.prices.width) // counted from 1
	var earlier []int32
	t.strips = make([]strip, len(t.sides))
	for group, s := range t.sides {
		own := &t.strips[group]
		own.forward = make([]float64, 0, len(earlier)*len(s.labels))
		for _, from := range earlier {
			for _, to := range s.labels {
				own.forward = append(own.forward, t.prices.at(from, to))
				if t.prices.lopsided {
					own.backward = append(own.backward, t.prices.at(to, from))
				}
			}
		}
		for _, label := range s.labels {
			if rowOf[label] == 0 {
				earlier = append(earlier, label)
				rowOf[label] = int32(len(earlier))
			}
			own.rows = append(own.rows, rowOf[label]-1)
		}
		e.Spent += int64(100 + 3*len(own.forward) + 5*len(own.backward))
	}
}

func (t *transport) spread(multipliers []float64, e *solver.Effort) (constant float64) {
	clear(t.charges)
	add := func(members []int32, weights, potentials []float64) {
		for x, i := range members {
			charges, weight := t.charges[t.rows[i]:][:len(potentials)], weights[x]
			for at, potential := range potentials {
				charges[at] += weight * potential
			}
		}
	}
	for at := range t.bundles {
		b, potentials := &t.bundles[at], t.potentials(multipliers, at)
		duals := t.allDuals(b, potentials)
		if len(potentials) > 1 {
			add(t.groups[b.a], t.weights[b.weights:], potentials)
		}
		add(t.groups[b.b], t.weights[int(b.weights)+len(t.groups[b.a]):], duals)
	}
	for group, members := range t.groups {
		for _, i := range members {
			charges := t.charges[t.rows[i]:][:len(t.sides[group].labels)]
			atHome := charges[t.sides[group].home]
			for at := range charges {
				charges[at] -= atHome
			}
			constant += atHome
		}
	}
	e.Spent += t.work
	return constant
}

func (t *transport) charge(k int32, costs []float64) {
	for at, slot := range t.slots[t.lanes.first[k]:][:len(costs)] {
		costs[at] += t.charges[slot]
	}
}

// placed is a share of a node on one of its group's labels.
type placed struct {
	member, label int32
	share         float64
}

// placements lists where each group's nodes are. What a node lacks of a whole, or has too much, is at home.
func (t *transport) placements(used []use) [][]placed {
	clear(t.shares)
	for _, u := range used {
		t.shares[t.slots[u.lane]] += u.share
	}
	lists, all := make([][]placed, len(t.groups)), make([]placed, 0, len(used)+t.model.n)
	for group, members := range t.groups {
		s, begin := &t.sides[group], len(all)
		for x, i := range members {
			rest := 1.0
			for label, share := range t.shares[t.rows[i]:][:len(s.labels)] {
				if share != 0 && label != s.home {
					all, rest = append(all, placed{int32(x), int32(label), share}), rest-share
				}
			}
			if rest != 0 {
				all = append(all, placed{int32(x), int32(s.home), rest})
			}
		}
		lists[group] = all[begin:]
	}
	return lists
}

func (t *transport) slope(multipliers []float64, used []use, slope []float64, _ *solver.Effort) {
	clear(slope)
	placements := t.placements(used)
	for at := range t.bundles {
		b, potentials := &t.bundles[at], t.potentials(multipliers, at)
		if len(potentials) == 1 {
			continue
		}
		own, weights := slope[t.begins[at]:], t.weights[b.weights:]
		for _, p := range placements[b.a] {
			own[p.label] += weights[p.member] * p.share
		}
		weights = weights[len(t.groups[b.a]):]
		for _, p := range placements[b.b] {
			t.masses[p.label] += weights[p.member] * p.share
		}
		for _, p := range placements[b.b] {
			if mass := t.masses[p.label]; mass != 0 {
				_, holder := t.dual(b, potentials, t.sides[b.b].labels[p.label])
				own[holder], t.masses[p.label] = own[holder]-mass, 0
			}
		}
	}
}

// start gives each label the potential that an earlier term had for one of its hubs.
func (t *transport) start(multipliers []float64, earlier term, its []float64, e *solver.Effort) {
	if earlier == nil {
		return
	}
	potential, hubs := earlier.potential(its), make([][]int32, len(t.groups))
	for group, s := range t.sides {
		for _, label := range s.labels {
			hubs[group] = append(hubs[group], t.model.hubOfLabel(label))
		}
	}
	for at, b := range t.bundles {
		if potentials := t.potentials(multipliers, at); len(potentials) > 1 {
			potential(t.groups[b.a][0], t.groups[b.b][0], b.backward, hubs[b.a], potentials)
		}
	}
	e.Spent += t.work
}

func (t *transport) potential(multipliers []float64) potential {
	find := t.finder(t.model.n)
	return func(i, j int32, backward bool, hubs []int32, values []float64) {
		at, swapped := find(i, j, backward)
		if at < 0 {
			clear(values)
			return
		}
		b, potentials := &t.bundles[at], t.potentials(multipliers, at)
		for x, k := range hubs {
			if rank := t.model.rank[k]; swapped {
				values[x], _ = t.dual(b, potentials, rank)
			} else {
				values[x] = potentials[t.sides[b.a].find(rank)]
			}
		}
	}
}

func (t *transport) certify(multipliers []float64, e *solver.Effort) (l linear) {
	charges, sideOf := make([][]float64, t.model.n), make([]*side, t.model.n)
	for group, members := range t.groups {
		for _, i := range members {
			charges[i], sideOf[i] = make([]float64, len(t.sides[group].labels)), &t.sides[group]
		}
	}
	for at, b := range t.bundles {
		potentials, weights := t.potentials(multipliers, at), t.weights[b.weights:]
		for y, label := range t.sides[b.b].labels {
			dual := math.Inf(1)
			for x, other := range t.sides[b.a].labels {
				price := t.prices.at(other, label)
				if b.backward {
					price = t.prices.at(label, other)
				}
				dual = min(dual, price-potentials[x])
			}
			for member, j := range t.groups[b.b] {
				charges[j][y] += weights[len(t.groups[b.a])+member] * dual
			}
			if y == t.sides[b.b].home {
				l.size += b.total * math.Abs(dual)
			}
		}
		for x, potential := range potentials {
			for member, i := range t.groups[b.a] {
				charges[i][x] += weights[member] * potential
			}
		}
		l.size += 2 * b.total * max(slices.Max(potentials), -slices.Min(potentials))
	}
	e.Spent += 3 * t.work
	for i, s := range sideOf {
		if s != nil {
			l.constant += charges[i][s.home]
		}
	}
	l.charge = func(i, k int32) float64 {
		if s := sideOf[i]; s != nil {
			return charges[i][s.find(t.model.rank[k])] - charges[i][s.home]
		}
		return 0
	}
	return l
}
