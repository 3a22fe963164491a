package hubbound_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"hubd/internal/fixture"
	"hubd/solver"
	"hubd/solver/hub"
)

// onMap gives a problem coordinates, some of which coincide.
func onMap(r *rand.Rand, p *hub.Problem, globe bool) {
	g := &solver.Geometry{Globe: globe, Scale: 1}
	for range p.Nodes() {
		g.Sites = append(g.Sites, solver.Point{X: float64(2 * r.IntN(8)), Y: float64(2 * r.IntN(8))})
	}
	if g.Clients = g.Sites; globe {
		g.Scale = 0.01
	}
	for at := range p.Distance {
		p.Distance[at] = g.Distance(int32(at/p.Nodes()), int32(at%p.Nodes()))
	}
	p.Geometry = g
}

// tiny has any mix of rules, or none, on a table of distances, a plane or a globe.
func tiny(seed int) (p *hub.Problem, rules []string) {
	r := fixture.Random(seed)
	if seed%4 > 0 {
		rules = fixture.Mix(r, fixture.Rules["hub"])
	}
	n := 1 + r.IntN(6)
	if slices.Contains(rules, "direct") || slices.Contains(rules, "transfers") {
		n = min(n, 3+seed%2)
	}
	p = fixture.Hub(r, n)
	if kind := r.IntN(4); kind < 2 {
		onMap(r, p, kind == 1)
	}
	fixture.AddRules(r, p, rules...)
	return p, rules
}

func TestBoundNeverPassesTheOptimum(t *testing.T) {
	for seed := range fixture.Rounds(300, 4000) {
		p, rules := tiny(seed)
		if proved := fixture.CheckProver(t, p, seed); !proved && p.Prover() != nil && p.Direct == nil && !p.Transfers && !p.Service.Any() {
			t.Errorf("seed %d, rules %v: the optimum was not proved", seed, rules)
		}
	}
}
