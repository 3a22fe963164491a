package modular

import (
	"math"

	"hubd/solver"
)

// siteWalk moves between sets of sites, each with its best shipments; it is for models without modules.
// A move closes site A and opens site B, and the elements are the sites.
type siteWalk struct {
	*worker
	scope solver.Scope
}

// shipmentWalk shifts shipments between the open sites. A move sends Kind units of customer A from site B to site C,
// and the elements are the customers.
type shipmentWalk struct {
	*worker
	base float64 // of the penalties
}

func (w *worker) Walk(from solver.Plan, scope solver.Scope, e *solver.Effort) solver.Walk {
	w.e = e
	w.stand(from.Sites)
	if !w.modular {
		return siteWalk{w, scope}
	}
	w.ship.adopt(from)
	w.focusOn(nil, w.m)
	base := w.transportShare() / float64(max(w.total, 1))
	for _, i := range from.Sites {
		w.ship.penalty[i] = w.prices[i] + base
	}
	return shipmentWalk{w, base}
}

func (w siteWalk) Elements() int { return w.m }

func (w siteWalk) Standing() (cost, excess float64) {
	return w.now.cost, float64(max(0, w.total-w.room(w.now.sites)))
}

func (w siteWalk) Plan() solver.Plan { return w.transportPlan() }

// Moves solves the moves with the lowest bounds.
func (w siteWalk) Moves() []solver.Move {
	const solved = 16
	w.moves = w.moves[:0]
	if w.scope != solver.Everything {
		return nil
	}
	for _, m := range w.rank(math.Inf(1)) {
		if len(w.moves) == solved || w.e.Stopped() {
			break
		}
		w.try(m, math.Inf(1))
		moved := [2]int32{m.closes, m.opens}
		if m.closes == nobody || m.opens == nobody {
			moved[0], moved[1] = max(m.closes, m.opens), max(m.closes, m.opens)
		}
		w.moves = append(w.moves, solver.Move{A: m.closes, B: m.opens, Moved: moved, Delta: w.trial.cost - w.now.cost})
	}
	return w.moves
}

func (w siteWalk) Apply(m solver.Move) {
	w.try(siteMove{closes: m.A, opens: m.B}, math.Inf(1))
	w.accept()
}

func (w shipmentWalk) Elements() int { return w.n }

func (w shipmentWalk) Standing() (cost, excess float64) { return w.ship.cost, float64(w.ship.excess) }

func (w shipmentWalk) Plan() solver.Plan { return w.ship.plan() }

func (w shipmentWalk) Moves() []solver.Move {
	s := &w.ship
	w.moves = w.moves[:0]
	w.adaptPenalties(w.base, false)
	for _, m := range w.movers {
		j := m.customer
		for _, from := range s.lots[j] {
			for _, b := range m.sites[:m.count] {
				to, module := s.lotOf(j, b), w.e.Intn(len(w.Fleet.Modules))
				for way := 0; way < cuts && b != from.site; way++ {
					if amount := s.cut(way, from, to, module); amount > 0 && (way == wholeLot || amount < from.amount) {
						delta := s.priceShift(j, from, to, amount) + s.fine(from.site, b, int64(amount))
						w.moves = append(w.moves, solver.Move{Kind: amount, A: j, B: from.site, C: b, Moved: [2]int32{j, j}, Delta: delta})
					}
				}
			}
		}
	}
	w.e.Spent += int64(35 * len(w.moves))
	return w.moves
}

func (w shipmentWalk) Apply(m solver.Move) { w.ship.shift(m.A, m.B, m.C, m.Kind) }
