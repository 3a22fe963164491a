package islands

import (
	"slices"

	"hubd/solver"
)

const (
	founders    = 2 // plans built from nothing, unless that takes more than foundingAge generations
	foundingAge = 8
	patience    = 24   // an island starts afresh after this many generations without gain, or half its age if that is more
	tabuShare   = 0.05 // of a generation's work, for which tabu search goes on without gain
	childWork   = 2000 // the charge for handling a child, which also ensures that a generation ends
)

// island is one population and its history. During an epoch it belongs to one thread at a time.
type island struct {
	population
	debt     int64 // work done beyond the quota so far
	repaying int   // generations that only repaid debt; age and idle leave them out
	age      int   // generations since it was founded or restarted
	idle     int   // generations since its best improved
	restarts int
	polished solver.Plan // what tabu search last returned
}

// evolve is one generation: select, cross, improve and insert, until the quota of work is spent.
func (is *island) evolve(w solver.Worker, e *solver.Effort) {
	if is.debt >= is.model.Quota() {
		is.debt -= is.model.Quota()
		is.repaying++
		return
	}
	if is.idle > max(patience, is.age/2) {
		is.members, is.age, is.idle = nil, 0, 0
		is.restarts++
	}
	before := is.best()
	e.Age = is.age
	for e.Spent = is.debt; e.Spent < is.model.Quota(); {
		if len(is.members) < founders && is.age < foundingAge || len(is.members) == 0 {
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

// polish runs tabu search on the best member, if that has changed, and reports whether it ran.
func (is *island) polish(w solver.Worker, e *solver.Effort) bool {
	if e.Stopped() || !is.best().Exists() || is.best().Same(is.polished) {
		return false
	}
	is.polished = solver.Tabu(w, is.best(), int64(float64(is.model.Quota())*tabuShare), e)
	is.members[0] = is.polished
	is.debt += e.Spent
	return true
}

// Emigrants implements migration.Island.
func (is *island) Emigrants(count int) []solver.Plan {
	return slices.Clone(is.members[:min(count, len(is.members))])
}

// Admit implements migration.Island.
func (is *island) Admit(migrant solver.Plan) bool { return !is.secluded() && is.insert(migrant) }

// secluded reports whether the island has restarted, and takes nobody until it has had time to find its own way.
func (is *island) secluded() bool { return is.restarts > 0 && is.age < patience }
