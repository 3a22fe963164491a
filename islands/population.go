package islands

import (
	"slices"

	"hubd/solver"
)

// population is an island's plans, the best first.
type population struct {
	model   solver.Model
	size    int
	members []solver.Plan
}

func (p *population) best() solver.Plan {
	if len(p.members) == 0 {
		return solver.Plan{}
	}
	return p.members[0]
}

// parent holds a tournament of two.
func (p *population) parent(e *solver.Effort) solver.Plan {
	at := e.Intn(len(p.members))
	for range int(K.Tour) - 1 {
		at = min(at, e.Intn(len(p.members)))
	}
	return p.members[at]
}

// insert adds a plan and, if that leaves too many, drops one. It reports whether the new plan stayed.
// The best member is never dropped for a worse one.
func (p *population) insert(plan solver.Plan) bool {
	at, _ := slices.BinarySearchFunc(p.members, plan, solver.Compare)
	for ; at < len(p.members) && !plan.Better(p.members[at]); at++ {
		if plan.Same(p.members[at]) {
			return false
		}
	}
	p.members = slices.Insert(p.members, at, plan)
	if len(p.members) <= p.size {
		return true
	}
	victim := p.leastUseful()
	p.members = slices.Delete(p.members, victim, victim+1)
	return victim != at
}

// leastUseful weighs each member's rank by cost against its distance from the nearest better one. Near copies of a
// better plan go first, and then the costliest.
func (p *population) leastUseful() int {
	victim, nearest := len(p.members)-1, K.Niche
	for i := len(p.members) - 1; i > 0; i-- {
		for _, better := range p.members[:i] {
			if d := p.model.Distance(p.members[i], better); d < nearest {
				victim, nearest = i, d
			}
		}
	}
	return victim
}
