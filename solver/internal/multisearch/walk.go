package multisearch

import (
	"slices"

	"hubd/solver"
)

// A move closes hub A and opens hub B; either may be none.
const none = -1

const (
	nearTries   = 8 // the nearest places to which a hub may move
	randomTries = 2
	openTries   = 12
)

func (w *worker) Walk(from solver.Plan, scope solver.Scope, e *solver.Effort) solver.Walk {
	w.e, w.scope = e, scope
	w.now.stand(from.Sites, e)
	return w
}

func (w *worker) Elements() int { return w.n }

func (w *worker) Standing() (cost, excess float64) { return w.now.cost, 0 }

// Plan prices the hubs anew, so that equal plans have equal costs to the last bit.
func (w *worker) Plan() solver.Plan {
	return w.Complete(slices.Sorted(slices.Values(w.now.hubs)), nil, w.e)
}

func (w *worker) Moves() []solver.Move {
	w.moves = w.moves[:0]
	if w.scope == solver.Everything {
		for _, k := range w.now.hubs {
			w.listDepartures(k)
		}
		w.listOpenings()
	}
	return w.moves
}

func (w *worker) spokes() []int32 {
	return slices.DeleteFunc(slices.Clone(w.candidates), func(k int32) bool { return slices.Contains(w.now.hubs, k) })
}

// listDepartures prices closing a hub, and moving it to some other places.
func (w *worker) listDepartures(k int32) {
	if w.sites.Forced[k] || w.e.Stopped() {
		return
	}
	w.trial.without(w.now, k, w.e)
	if len(w.now.hubs) > w.sites.Min {
		w.moves = append(w.moves, solver.Move{A: k, B: none, Moved: [2]int32{k, k}, Delta: w.trial.cost - w.now.cost})
	}
	spokes := w.spokes()
	w.breeder.ByNearness(spokes, k, w.e)
	for at := 0; at < min(len(spokes), nearTries+randomTries) && !w.e.Stopped(); at++ {
		if at >= nearTries {
			other := at + w.e.Early(len(spokes)-at)
			spokes[at], spokes[other] = spokes[other], spokes[at]
		}
		h := spokes[at]
		w.moves = append(w.moves, solver.Move{A: k, B: h, Moved: [2]int32{k, h}, Delta: w.trial.priceOpen(h, w.e) - w.now.cost})
	}
}

func (w *worker) listOpenings() {
	if len(w.now.hubs) == w.sites.Max {
		return
	}
	spokes := w.spokes()
	w.e.Shuffle(spokes)
	for at := 0; at < min(len(spokes), openTries) && !w.e.Stopped(); at++ {
		h := spokes[at]
		w.moves = append(w.moves, solver.Move{A: none, B: h, Moved: [2]int32{h, h}, Delta: w.now.priceOpen(h, w.e) - w.now.cost})
	}
}

func (w *worker) Apply(m solver.Move) {
	cost := w.now.cost + m.Delta
	if m.A != none {
		w.trial.without(w.now, m.A, w.e)
		w.now, w.trial = w.trial, w.now
	}
	if m.B != none {
		w.now.open(m.B, cost, w.e)
	}
}
