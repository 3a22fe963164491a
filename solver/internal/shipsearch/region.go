package shipsearch

import (
	"cmp"
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/shipsearch/flow"
)

// strayFines is the price of a unit on a lane that is not allowed, in fines. It is more than any prices of sites and of
// lateness can outweigh, so a flow takes such a lane only for a customer that has no other.
const strayFines = 4

// region is a part of a plan as a problem of its own. Its customers' demands are what its sites ship to them, and what they
// lack. Rows and customers are numbered within it.
type region struct {
	flow.Problem
	plan      solver.Plan
	area      area
	siteOf    []int32 // of each row: the open sites, then the shut ones
	rowOf     []int32 // of each of the job's sites, or nobody
	nowhere   int32   // the row of unserved demand, or nobody
	customers []int32 // their numbers in the job
	lots      []lot   // the plan's shipments, by customer
	loads     []int64 // of the rows
	outside   traffic
	cost      float64 // of the lots and the open sites

	unitTable, latenessTable []float64
}

// lot is a shipment within a region.
type lot struct{ customer, row, amount int32 }

func sized[T any](list []T, size int) []T { return slices.Grow(list[:0], size)[:size] }

// cutOut makes the worker's region of an area of a plan. A plan without genes may stand for a whole area's sites.
func (w *worker) cutOut(plan solver.Plan, a area) {
	r := &w.region
	r.plan, r.area, r.siteOf, r.rowOf = plan, a, append(append(r.siteOf[:0], a.open...), a.shut...), sized(r.rowOf, w.m)
	for i := range r.rowOf {
		r.rowOf[i] = nobody
	}
	for row, i := range r.siteOf {
		r.rowOf[i] = int32(row)
	}
	r.nowhere = nobody
	if w.UnservedCost != nil {
		r.nowhere, r.siteOf = int32(len(r.siteOf)), append(r.siteOf, nobody)
	}
	w.collectLots()
	w.fillUnits()
	w.fillLateness()
}

func (w *worker) collectLots() {
	r := &w.region
	r.customers, r.Demand, r.lots, r.outside, r.cost = r.customers[:0], r.Demand[:0], r.lots[:0], traffic{}, 0
	r.loads = sized(r.loads, len(r.siteOf))
	clear(r.loads)
	for j, own := range w.shipments(r.plan.Genes) {
		customer, inside, lacks := int32(len(r.customers)), int32(0), w.Demand[j]
		for at := 0; at < len(own); at += 3 {
			i, amount := own[at+1], own[at+2]
			lacks -= amount
			if row := r.rowOf[i]; row != nobody {
				length := w.Length(i, j)
				r.lots, inside = append(r.lots, lot{customer, row, amount}), inside+amount
				r.loads[row] += int64(amount)
				r.cost += (w.perUnit(length)+w.handling(i))*float64(amount) + w.moduleCost(amount, length)
			} else if hasShare(w.Network) {
				r.outside = r.outside.plus(w.unitTraffic(w.Length(i, j)), amount)
			}
		}
		if lacks > 0 && (inside > 0 || r.area.whole || w.home[j] != nobody && r.area.inside[w.home[j]]) {
			inside += lacks
			if !w.MustServe(j) {
				r.lots, r.cost = append(r.lots, lot{customer, r.nowhere, lacks}), r.cost+w.unservedCost()*float64(lacks)
			}
		}
		if inside > 0 {
			r.customers, r.Demand = append(r.customers, j), append(r.Demand, inside)
		}
	}
	for row, i := range r.area.open {
		r.cost += w.siteCost(i, r.loads[row])
	}
	w.e.Spent += int64(6*w.n + 20*len(r.lots))
}

// rows cuts a table into the region's rows.
func (r *region) rows(rows [][]float64, table *[]float64) [][]float64 {
	n := len(r.customers)
	*table, rows = sized(*table, len(r.siteOf)*n), rows[:0]
	for row := range r.siteOf {
		rows = append(rows, (*table)[row*n:][:n])
	}
	return rows
}

// fillUnits prices the region's lanes and sets the fine. In a feasible plan the fine need only exceed the region's cost,
// and any dearer unit is cut down to it, so that no huge figure blurs the others.
func (w *worker) fillUnits() {
	r := &w.region
	r.Unit = r.rows(r.Unit, &r.unitTable)
	for row, i := range r.siteOf {
		w.fillRow(r.Unit[row], i)
	}
	r.Fine = 2 * r.cost
	if !r.plan.Feasible() || len(r.plan.Genes) == 0 {
		r.Fine = 2 * w.dearestPlan()
	}
	r.Fine = cmp.Or(r.Fine, 1)
	for row, i := range r.siteOf {
		for j, unit := range r.Unit[row] {
			switch {
			case unit <= r.Fine:
			case !math.IsInf(unit, 1):
				r.Unit[row][j] = r.Fine
			case i == nobody:
				r.Unit[row][j] = 3 * strayFines * r.Fine // dearer than any site, since a plan must not lack the demand
			default:
				r.Unit[row][j] = (strayFines + 1 + w.Length(i, r.customers[j])/w.span) * r.Fine
			}
		}
	}
	w.e.Spent += int64(2 * len(r.unitTable))
}

// stray reports whether a lane is not allowed.
func (r *region) stray(row, customer int32) bool { return r.Unit[row][customer] > r.Fine }

// fillRow writes the unit costs of a site or of nowhere, with +Inf for a lane that is not allowed.
func (w *worker) fillRow(row []float64, site int32) {
	customers := w.region.customers
	switch {
	case site == nobody:
		for at, j := range customers {
			row[at] = w.unservedCost()
			if w.MustServe(j) {
				row[at] = math.Inf(1)
			}
		}
		return
	case w.units == nil:
		for at, j := range customers {
			row[at] = w.wholeUnit(site, j)
		}
		w.e.Spent += int64(25 * len(row))
	default:
		units := w.units[int(site)*w.n:][:w.n]
		for at, j := range customers {
			row[at] = units[j]
		}
	}
	w.barSlowLanes(row, site)
}

// dearestPlan is at least the cost of any plan of the region, while its table has +Inf for the lanes that are not allowed.
func (w *worker) dearestPlan() (cost float64) {
	r, dearest := &w.region, 0.0
	for _, unit := range r.unitTable {
		if unit > dearest && !math.IsInf(unit, 1) {
			dearest = unit
		}
	}
	for _, demand := range r.Demand {
		cost += dearest * float64(demand)
	}
	for _, i := range r.siteOf {
		if i != nobody {
			cost += w.siteCost(i, w.total)
		}
	}
	return cost
}

// fillLateness states the rule on the share of late traffic, if there is one.
func (w *worker) fillLateness() {
	r := &w.region
	if !hasShare(w.Network) {
		return
	}
	r.Lateness, r.LateRoom = r.rows(r.Lateness, &r.latenessTable), -w.lateness(r.outside)
	r.LateScale = cmp.Or(w.Rate*w.Service.MaxTime*cmp.Or(w.Speed, 1)/4, r.cost/float64(max(w.total, 1))/4, r.Fine*1e-6)
	for row, i := range r.siteOf {
		for at, j := range r.customers {
			r.Lateness[row][at] = 0
			if i != nobody {
				r.Lateness[row][at] = w.lateness(w.unitTraffic(w.Length(i, j)))
			}
		}
	}
	w.e.Spent += int64(8 * len(r.latenessTable))
}

// pasted returns the region's plan with the shipping's sites and shipments in it. Sites that ship nothing are closed where
// the rules and mayClose allow.
func (w *worker) pasted(mayClose bool) solver.Plan {
	r, s := &w.region, &w.shipping
	sites := slices.DeleteFunc(slices.Clone(r.plan.Sites), func(i int32) bool { return r.rowOf[i] != nobody })
	spare := len(sites) + w.locator.openCount() - w.sites.Min
	for a := range s.depots {
		switch d := &s.depots[a]; {
		case d.jobSite == nobody:
		case mayClose && spare > 0 && d.load == 0 && !w.sites.Forced[d.jobSite] && w.siteCost(d.jobSite, 0)+float64(d.least) > 0:
			spare--
		default:
			sites = append(sites, d.jobSite)
		}
	}
	slices.Sort(sites)
	genes, next := make([]int32, 0, max(len(r.plan.Genes), 3*len(r.customers))+3*len(s.depots)), 0
	for j, own := range w.shipments(r.plan.Genes) {
		if next == len(r.customers) || r.customers[next] != j {
			genes = append(genes, own...)
			continue
		}
		start := len(genes)
		for at := 0; at < len(own); at += 3 {
			if r.rowOf[own[at+1]] == nobody {
				genes = append(genes, own[at:at+3]...)
			}
		}
		for _, l := range s.lanesOf(int32(next)) {
			if site := s.depots[l.depot].jobSite; l.amount > 0 && site != nobody {
				genes = insertGene(genes, start, j, site, l.amount)
			}
		}
		next++
	}
	w.e.Spent += int64(10*w.n + 3*len(s.lanes))
	return w.priced(sites, genes)
}

// insertGene puts a shipment in its place among a customer's genes, which begin at start and end the list.
func insertGene(genes []int32, start int, customer, site, amount int32) []int32 {
	at := len(genes)
	for at > start && genes[at-2] > site {
		at -= 3
	}
	return slices.Insert(genes, at, customer, site, amount)
}
