package islands

import (
	"slices"

	"hubd/solver"
)

// island is one population and its history. During an epoch it belongs to one task of the pool.
type island struct {
	population
	debt     int64 // work done beyond the quota so far
	age      int   // generations since it was founded or restarted
	idle     int   // generations since its best improved
	restarts int
	polished solver.Plan // what tabu search last returned
}

// evolve is one generation: select, cross, improve and insert, until the quota of work is spent.
func (is *island) evolve(w solver.Worker, e *solver.Effort) {
	if is.idle > max(int(K.Restart), is.age/2) {
		is.members, is.age, is.idle = nil, 0, 0
		is.restarts++
	}
	before := is.best()
	e.Age = is.age
	for e.Spent = is.debt; e.Spent < is.model.Quota(); {
		if len(is.members) < int(K.Founders) && is.age < 8 || len(is.members) == 0 {
			is.insert(w.Random(e))
		} else {
			is.insert(w.Breed(is.parent(e), is.parent(e), e))
		}
		e.Spent += childWork
		if e.Stopped() {
			return
		}
	}
	is.debt = e.Spent - is.model.Quota()
	is.age++
	is.idle++
	if is.best().Better(before) {
		is.idle = 0
	}
}

// childWork is the charge for handling a child, which also ensures that a generation ends.
const childWork = 2000

// polish runs tabu search on the best member, if that has changed, and reports whether it ran.
func (is *island) polish(w solver.Worker, e *solver.Effort) bool {
	if e.Stopped() || !is.best().Exists() || is.best().Same(is.polished) {
		return false
	}
	is.polished = solver.Tabu(w, is.best(), int64(float64(is.model.Quota())*K.Tabu), e)
	is.members[0] = is.polished
	is.debt += e.Spent
	return true
}

// Emigrants implements migration.Island.
func (is *island) Emigrants(count int) []solver.Plan {
	return slices.Clone(is.members[:min(count, len(is.members))])
}

// Admit implements migration.Island. A restarted island takes nobody until it has had time to find its own way.
func (is *island) Admit(migrant solver.Plan) bool {
	if is.restarts > 0 && is.age < int(K.Grace) {
		return false
	}
	return is.insert(migrant)
}
