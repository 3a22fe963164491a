package hubsearch

import "hubd/solver"

// The kinds of move, with what a solver.Move's A, B and C hold.
const (
	tradeMove    = iota // a node, the node that it swaps with or nobody, the cluster that it goes to
	recentreMove        // the new hub
	openMove            // the new hub
	closeMove           // the cluster that closes, and the one that takes its nodes
)

const (
	tabuHeat    = 0.02 // decides how wide a border is
	surveyEvery = 16   // steps
)

// walk lets a local search move a worker's solution. Its elements are the nodes.
type walk struct {
	*worker
	scope solver.Scope
	steps int // since the last survey
}

func (w *worker) Walk(from solver.Plan, scope solver.Scope, e *solver.Effort) solver.Walk {
	w.use(e)
	w.begin(from.Genes, sharp)
	return &walk{worker: w, scope: scope}
}

func (w *walk) Elements() int { return w.n }

func (w *walk) Standing() (cost, excess float64) { return w.cost, w.excess }

func (w *walk) Plan() solver.Plan { return w.plan() }

func (w *walk) Moves() []solver.Move {
	w.moves = w.moves[:0]
	if w.steps%surveyEvery == 0 {
		w.focusOnAll()
		w.survey(w.cost/float64(w.n)*tabuHeat, 0)
	}
	w.adaptPenalties(0, false)
	w.listTrades()
	if w.scope == solver.Everything && (w.steps%surveyEvery == 0 || len(w.moves) < w.n) {
		w.listHubMoves()
	}
	return w.moves
}

// maxPartners bounds the swaps that are priced for one option in one step.
const maxPartners = 8

func (w *walk) listTrades() {
	var t trade
	list := func(i, j, b int32) {
		w.propose(&t, i, j, b)
		move := solver.Move{Kind: tradeMove, A: i, B: j, C: b, Moved: [2]int32{i, i}, Delta: t.access + w.backboneDelta(&t) + t.fine}
		if j != w.nobody() {
			move.Moved[1] = j
		}
		w.moves = append(w.moves, move)
	}
	for _, o := range w.border.options {
		a := w.of[o.node]
		if a == o.cluster || w.hub[a] == o.node {
			continue
		}
		list(o.node, w.nobody(), o.cluster)
		if a > o.cluster {
			continue // the partner's option lists the swap
		}
		partners := w.border.between(a, o.cluster)
		start, listed := w.e.Intn(len(partners)), 0
		for offset := 0; offset < len(partners) && listed < maxPartners; offset++ {
			if j := partners[(start+offset)%len(partners)]; w.of[j] == o.cluster && !w.isHub(j) {
				list(o.node, j, o.cluster)
				listed++
			}
		}
	}
	w.e.Spent += int64(len(w.moves) * (8 + w.pricingWork()))
}

func (w *walk) listHubMoves() {
	list := func(kind, a, b, moved, alsoMoved int32, delta, fine float64) {
		w.moves = append(w.moves, solver.Move{Kind: kind, A: a, B: b, Moved: [2]int32{moved, alsoMoved}, Delta: delta + fine})
		w.e.Spent += int64(20*w.p + w.n/w.p)
	}
	w.gather()
	for a, old := range w.hub {
		if w.e.Stopped() {
			return
		}
		a := int32(a)
		for _, c := range w.centres(a, false) {
			delta, fine := w.priceRecentre(c.At, w.members(a))
			list(recentreMove, c.At, 0, c.At, old, delta, fine)
		}
		if w.p > w.sites.Min && !w.sites.Forced[old] {
			b := w.nearestCluster(a)
			delta, fine := w.priceClose(a, b, w.members(a))
			list(closeMove, a, b, old, old, delta, fine)
		}
	}
	for _, k := range w.awake {
		// A hub for one node alone seldom pays unless it saves a good part of its cost in access.
		if old := w.hub[w.of[k]]; w.p < w.sites.Max && k != old && !w.sites.Barred[k] && 2*w.accessCost(k, old) >= w.Hubs.Cost[k] {
			delta, fine := w.priceOpen(k)
			list(openMove, k, 0, k, k, delta, fine)
		}
	}
}

func (s *state) nearestCluster(a int32) int32 {
	nearest, lengths := (a+1)%int32(s.p), s.row(a, lengthOut)
	for c, d := range lengths {
		if int32(c) != a && d < lengths[nearest] {
			nearest = int32(c)
		}
	}
	return nearest
}

func (w *walk) Apply(m solver.Move) {
	w.steps++
	switch m.Kind {
	case tradeMove:
		var t trade
		w.propose(&t, m.A, m.B, m.C)
		w.applyTrade(&t, t.access+w.backboneDelta(&t))
		w.e.Spent += int64(w.applyingWork())
	case recentreMove:
		delta, _ := w.priceRecentre(m.A, w.members(w.of[m.A]))
		w.applyRecentre(m.A, delta)
	case openMove:
		w.applyOpen(m.A, w.pick)
		w.steps = 0
	case closeMove:
		w.applyClose(m.A, m.B, w.pick)
		w.steps = 0
	}
}
