package hubbound

import (
	"cmp"
	"slices"

	"hubd/solver"
)

const (
	// exactLabels is the most hubs that the nodes may have on average for the exact term to replace the planar one.
	exactLabels = 8
	// mostLabelPairs bounds the work of the transport term in a step.
	mostLabelPairs = 1_500_000
	// finerPairs is the factor by which that grows once the root's ascent has ended.
	finerPairs      = 5
	mostMultipliers = 200_000
	// The numbers of groups that the transport term tries.
	mostCoarseGroups, fewestCoarseGroups = 90, 10
)

// term is a part of the backbone's cost, made linear by multipliers: a constant, and a charge on each lane.
type term interface {
	scale() []float64
	// start sets the multipliers, which are 0, from those of the same part in a wider scope. Earlier may be nil.
	start(multipliers []float64, earlier term, its []float64, e *solver.Effort)
	potential(multipliers []float64) potential

	// spread works out the charges, which charge then adds to the costs of a site's lanes.
	spread(multipliers []float64, e *solver.Effort) (constant float64)
	charge(site int32, costs []float64)
	slope(multipliers []float64, used []use, slope []float64, e *solver.Effort)

	// certify is the plain counterpart of spread and charge.
	certify(multipliers []float64, e *solver.Effort) linear
}

// potential sets what node i pays at each of some hubs for a unit to node j, or from it.
type potential func(i, j int32, backward bool, hubs []int32, values []float64)

// linear is a term at given multipliers. Size is as in a proof.Certificate.
type linear struct {
	constant, size float64
	charge         func(node, site int32) float64
}

// use is a lane in the relaxation's solution.
type use struct {
	node, site, lane int32
	share            float64
}

// termsFor chooses the best terms that can be afforded on some lanes.
func (m *model) termsFor(l *lanes, e *solver.Effort) []term {
	terms := []term{m.haulTerm(l, e)}
	if m.empties != nil {
		terms = append(terms, m.emptiesTerm(l, e))
	}
	return terms
}

func (m *model) haulTerm(l *lanes, e *solver.Effort) term {
	labels := l.count - (m.n - l.unfixed)
	few := m.plane == nil || m.usualPrice > 0 && labels <= exactLabels*m.n
	if few && m.affords(l, labels+len(l.sites), l.unfixed+min(len(l.sites), m.n-l.unfixed)) {
		groups := m.groupsOf(l, m.n, e)
		sides := make([]side, len(groups))
		for at, members := range groups {
			sides[at] = m.exactSide(l.hubsOf[members[0]], l.home[members[0]])
		}
		return m.transportBetween(l, groups, sides, e)
	}
	if m.plane != nil {
		return m.newPlanar(l)
	}
	for count := min(m.n, mostCoarseGroups); ; count = count * 3 / 4 {
		groups, labels := m.groupsOf(l, count, e), 0
		sides := make([]side, len(groups))
		for at, members := range groups {
			sides[at] = m.coarseSide(l, members, e)
			labels += len(sides[at].labels)
		}
		if count <= fewestCoarseGroups || m.affords(l, labels, len(groups)) {
			t := m.transportBetween(l, groups, sides, e)
			t.coarse = true
			return t
		}
	}
}

// affords reports whether a transport term with that many labels in all, in that many groups, is small enough.
func (m *model) affords(l *lanes, labels, groups int) bool {
	directions, most := 1, mostLabelPairs
	if l.scope.Detail > 0 {
		most *= finerPairs
	}
	if m.prices.lopsided {
		directions = 2
	}
	return directions*(labels*labels+bundleWork*groups*groups)/2 <= most && directions*labels*groups/2 <= mostMultipliers
}

// groupsOf puts the nodes that have one hub in a group for that hub, and the others in up to count groups.
// Each group begins with its busiest node.
func (m *model) groupsOf(l *lanes, count int, e *solver.Effort) [][]int32 {
	keys := m.nearestSeeds(count, e)
	for i := range keys {
		if l.fixed(int32(i)) {
			keys[i] = int32(m.n) + l.home[i]
		}
	}
	groups := grouped(keys, 2*m.n)
	for _, members := range groups {
		slices.SortStableFunc(members, func(i, j int32) int { return cmp.Compare(m.traffic(j), m.traffic(i)) })
	}
	return groups
}

func (m *model) exactSide(hubs []int32, home int32) side {
	s := side{labels: make([]int32, len(hubs))}
	for at, k := range hubs {
		s.labels[at] = m.rank[k]
	}
	s.home = s.find(m.rank[home])
	return s
}

// transportBetween sorts the groups, so that a bundle's multipliers belong to the group with fewer labels.
func (m *model) transportBetween(l *lanes, groups [][]int32, sides []side, e *solver.Effort) *transport {
	order := make([]int, len(groups))
	for at := range order {
		order[at] = at
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(sides[a].labels), len(sides[b].labels)) })
	sortedGroups, sortedSides := make([][]int32, len(groups)), make([]side, len(groups))
	for at, from := range order {
		sortedGroups[at], sortedSides[at] = groups[from], sides[from]
	}
	return m.newTransport(l, &m.prices, m.bundle(sortedGroups, m.prices.lopsided, e), sortedSides, e)
}
