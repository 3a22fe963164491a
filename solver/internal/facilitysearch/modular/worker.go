package modular

import (
	"fmt"
	"math"
	"slices"

	"hubd/solver"
)

// How a child with modules is made.
const (
	crossRate   = 0.5
	reworkRate  = 0.25  // of the others, the share that keeps its mother's sites
	drafts      = 6     // moves of a site, of which the best is taken
	tolerated   = 0.003 // the mean share by which its transportation cost may exceed its mother's
	widestFocus = 14    // sites whose shipments are annealed
)

// worker makes and improves plans. It chooses sites by their transportation cost and then, where there are modules,
// anneals the shipments.
type worker struct {
	locator
	ship   shipping
	focus  []int32
	movers []mover
	moves  []solver.Move
}

func (m *model) NewWorker() solver.Worker {
	return &worker{locator: m.newLocator(), ship: m.newShipping()}
}

func (w *worker) transportPlan() solver.Plan {
	w.ship.adoptTransport(w.now)
	w.e.Spent += int64(60 * w.n)
	return w.ship.plan()
}

func (w *worker) Random(e *solver.Effort) solver.Plan {
	w.e = e
	open := make([]bool, w.m)
	w.sites.Repair(open, e)
	w.makeRoom(open, w.total*3/2) // with room to spare, the first transportation problems are quick
	w.stand(solver.Listed(open))
	w.descend(nil)
	plan := w.transportPlan()
	if !w.modular {
		return plan
	}
	w.focusOn(nil, w.m)
	return w.anneal()
}

func (w *worker) Breed(mother, father solver.Plan, e *solver.Effort) solver.Plan {
	w.e = e
	if w.modular {
		return w.breedModular(mother, father)
	}
	open := w.breeder.Child(mother, father, e)
	w.makeRoom(open, w.total)
	w.stand(solver.Listed(open))
	if changed := w.changes(mother); len(changed) > 0 && e.Chance(0.5) {
		w.descend(changed[e.Intn(len(changed)):][:1])
	}
	w.descend(nil)
	return w.transportPlan()
}

// changes lists the sites that only one of the working solution and the parent opens.
func (w *worker) changes(parent solver.Plan) []int32 {
	differs := w.sites.Flags(parent.Sites)
	for _, i := range w.now.sites {
		differs[i] = !differs[i]
	}
	return solver.Listed(differs)
}

func (w *worker) breedModular(mother, father solver.Plan) solver.Plan {
	e := w.e
	w.stand(mother.Sites)
	var region []int32
	switch bar := w.now.cost * (1 + tolerated*solver.Tolerance(e.Bits())); {
	case !mother.Same(father) && e.Chance(crossRate):
		open := w.sites.Flags(mother.Sites)
		region = w.breeder.Graft(open, father, e)
		w.makeRoom(open, w.total)
		if !w.trial.solve(solver.Listed(open), w.prices, bar, e) {
			return mother
		}
		w.accept()
	case mother.Feasible() && e.Chance(reworkRate):
	default:
		if w.relocate(mother); w.now.cost >= bar && mother.Feasible() {
			return mother
		}
	}
	core := w.changes(mother)
	w.inherit(mother, father, region, core)
	if len(region) > 0 {
		core = append(core, region[0], region[len(region)-1])
	} else if len(core) == 0 {
		core = mother.Sites[e.Intn(len(mother.Sites)):][:1]
	}
	w.focusOn(core, 3+e.Intn(widestFocus))
	return w.anneal()
}

// relocate moves to other sites: a near miss among the single moves, or a mutation followed by descent.
func (w *worker) relocate(mother solver.Plan) {
	if w.e.Chance(0.5) || !mother.Feasible() {
		open := w.sites.Flags(mother.Sites)
		w.breeder.Mutate(open, w.e)
		w.makeRoom(open, w.total)
		w.trial.solve(solver.Listed(open), w.prices, math.Inf(1), w.e)
		w.accept()
		if changed := w.changes(mother); len(changed) > 0 {
			w.descend(changed[w.e.Intn(len(changed)):][:1])
		}
		return
	}
	if moves := w.rank(w.now.cost * 0.02); len(moves) > 0 {
		best, least := moves[0], math.Inf(1)
		for range drafts {
			if m := moves[w.e.Early(len(moves))]; w.try(m, least) {
				best, least = m, w.trial.cost
			}
		}
		w.try(best, math.Inf(1))
		w.accept()
	}
}

// inherit starts from the transportation solution, and gives a customer a parent's shipments where they can stand:
// the father's in the region, else the mother's unless a new site wins the customer.
func (w *worker) inherit(mother, father solver.Plan, region, changed []int32) {
	s := &w.ship
	s.adoptTransport(w.now)
	open, grafted, moved := w.sites.Flags(s.open), w.sites.Flags(region), w.sites.Flags(changed)
	take := func(parent solver.Plan, wanted func(customer, site int32) bool) {
		for genes := parent.Genes; len(genes) > 0; {
			j, end, usable := genes[0], 0, true
			for ; end < len(genes) && genes[end] == j; end += 3 {
				usable = usable && open[genes[end+1]]
			}
			if usable && wanted(j, genes[1]) {
				s.withdraw(j)
				for g := range slices.Chunk(genes[:end], 3) {
					s.add(j, g[1], g[2])
				}
			}
			genes = genes[end:]
		}
	}
	take(mother, func(j, site int32) bool {
		return !grafted[site] && !slices.ContainsFunc(s.lots[j], func(l lot) bool { return moved[l.site] })
	})
	if len(region) > 0 {
		take(father, func(j, site int32) bool { return grafted[site] || grafted[s.lots[j][0].site] })
	}
	w.e.Spent += int64(150 * w.n)
}

func (w *worker) Price(plan solver.Plan) (solver.Plan, error) {
	if err := w.sites.Check(plan.Sites); err != nil {
		return solver.Plan{}, err
	}
	list, err := w.Shipments(plan)
	if err != nil {
		return solver.Plan{}, err
	}
	w.ship.reset(plan.Sites)
	delivered := make([]int64, w.n)
	for _, s := range list {
		w.ship.add(s.Customer, s.Site, s.Amount)
		delivered[s.Customer] += int64(s.Amount)
	}
	for j, demand := range w.Demand {
		if delivered[j] != int64(demand) {
			return solver.Plan{}, fmt.Errorf("customer %s does not get its demand", w.Customers[j])
		}
	}
	return w.ship.plan(), nil
}

// Complete solves the transportation problem. With modules, a customer then goes whole to its preferred site if it fits.
func (w *worker) Complete(sites, prefer []int32, e *solver.Effort) solver.Plan {
	w.e = e
	w.stand(sites)
	plan := w.transportPlan()
	if !w.modular || prefer == nil {
		return plan
	}
	s, open := &w.ship, w.sites.Flags(sites)
	for j, i := range prefer {
		j, demand := int32(j), w.Demand[j]
		if open[i] && demand > 0 && s.load[i]+int64(demand-s.lotOf(j, i).amount) <= w.capacity[i] {
			s.withdraw(j)
			s.add(j, i, demand)
		}
	}
	return s.plan()
}
