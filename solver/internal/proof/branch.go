package proof

import (
	"math"
	"slices"
	"sort"

	"hubd/solver"
)

const (
	countDoubt = 0.15 // how far the number of open sites must lie from a whole one to be branched on
	siteDoubt  = 0.05 // a site with less doubt gives way to a model's own decision that has more

	leastWarmStride = 0.02 // a child's first steps must be long enough to leave its parent's optimum
)

// branch puts a node's two children in the queue. A node that cannot be split holds the bound down for good.
func (s *strand) branch(n *node, e *solver.Effort) {
	e.Spent += 2000 + 100*int64(len(n.Scope.Sites))
	lesser, likelier := n.Scope.clone(), n.Scope.clone()
	if !s.split(n.Ascent.Usage, lesser, likelier) {
		s.floor, s.found = n.Bound, s.hint(n)
		return
	}
	s.note(s.hint(n))
	warm, stride := &Warm{n.Scope, n.Ascent.Centre}, max(n.Ascent.Stride, leastWarmStride)
	for _, scope := range []*Scope{lesser, likelier} {
		child := &node{Scope: scope, Bound: n.Bound, Depth: n.Depth + 1, Diving: s.tree.Crowded, Stride: stride, warm: warm}
		at := sort.Search(len(s.queue), func(at int) bool { return urgency(s.queue[at], child) > 0 })
		s.queue = slices.Insert(s.queue, at, child)
	}
}

// split narrows two copies of a scope so that each plan lies in just one: by the number of sites, by a site, or by a
// decision of the model's. It reports whether there was anything to decide.
func (s *strand) split(usage []float64, without, with *Scope) bool {
	site, doubt, count := -1, -1.0, 0.0
	for k, state := range with.Sites {
		count += usage[k]
		if unsure := min(usage[k], 1-usage[k]); state == Free && unsure > doubt {
			site, doubt = k, unsure
		}
	}
	below := int(count)
	if site >= 0 && math.Abs(count-math.Round(count)) > countDoubt && with.Min <= below && below < with.Max {
		without.Max, with.Min = below, below+1
		return true
	}
	if opened := int(count + 0.5); site >= 0 && s.shape.RisingMin && with.Min < opened && opened <= with.Max {
		without.Max, with.Min = opened-1, opened
		return true
	}
	if doubt < siteDoubt {
		if d, unsure, ok := s.Split(usage); ok && (site < 0 || unsure > siteDoubt) {
			without.Decisions = append(without.Decisions, Decision{d.Client, d.Site, false})
			with.Decisions = append(with.Decisions, Decision{d.Client, d.Site, true})
			return true
		}
		site = mostUsed(with, usage)
	}
	if site >= 0 {
		without.Sites[site], with.Sites[site] = Closed, Open
	}
	return site >= 0
}

// mostUsed returns the free site that is open most often, or -1. Closing it tells the most where no site is in doubt.
func mostUsed(s *Scope, usage []float64) int {
	site := -1
	for k, state := range s.Sites {
		if state == Free && (site < 0 || usage[k] > usage[site]) {
			site = k
		}
	}
	return site
}
