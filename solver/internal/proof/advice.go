package proof

import (
	"slices"

	"hubd/solver"
)

// rootFacts is what is kept of the root's ascent. Its lists are never changed.
type rootFacts struct {
	Warm   *Warm
	IfOpen []float64 // the best bound on the plans that have each site, among those that were not yet ruled out
	Favour []float32
	Prices []float64
}

// learn returns the facts after one more verdict on the root. Before is nil at the first of a round.
func (t *Tree) learn(before *rootFacts, n *node, v *Verdict) *rootFacts {
	if before == nil {
		before = &t.Root
	}
	facts := &rootFacts{Warm: &Warm{n.Scope, slices.Clone(n.Ascent.Centre)}, IfOpen: slices.Clone(v.IfOpen)}
	for k, bound := range before.IfOpen {
		facts.IfOpen[k] = max(facts.IfOpen[k], bound)
	}
	for _, share := range n.Ascent.Usage[:len(n.Scope.Sites)] {
		facts.Favour = append(facts.Favour, float32(min(max(share, 0), 1)))
	}
	if t.rules.Prices > 0 && t.rules.Prices <= len(n.Ascent.Centre) {
		facts.Prices = slices.Clone(n.Ascent.Centre[:t.rules.Prices])
	}
	return facts
}

// advise returns the advice, which is the same value as last time where nothing is new. The best plan's own sites are
// never called hopeless, since a search may want to start from it.
func (t *Tree) advise() *solver.Advice {
	if t.Root.IfOpen == nil {
		return nil
	}
	hopeless := make([]bool, len(t.Root.IfOpen))
	for k, bound := range t.Root.IfOpen {
		hopeless[k] = bound >= t.cutoff()
	}
	for _, k := range t.BestSites {
		hopeless[k] = false
	}
	if t.advice == nil || !slices.Equal(hopeless, t.advice.Hopeless) {
		t.advice = &solver.Advice{Hopeless: hopeless, Favour: t.Root.Favour, Prices: t.Root.Prices}
	}
	return t.advice
}
