package hubsearch

import "hubd/solver"

// Penalised gives every cluster the same penalty, and returns a function for the cost with that penalty on the excess.
func Penalised(w solver.Walk) func() float64 {
	s := w.(*walk).state
	for a := range s.penalties {
		s.penalties[a] = s.penalty
	}
	return func() float64 { return s.cost + s.penalty.Price*s.excess }
}

// ListMoves is Walk.Moves with every cluster's penalty left as it is, and with the moves of hubs always.
func ListMoves(from solver.Walk) []solver.Move {
	w := from.(*walk)
	w.moves = w.moves[:0]
	w.focusOnAll()
	w.survey(w.cost, 0)
	w.listTrades()
	w.listHubMoves()
	return w.moves
}

// KindOf names a move.
func KindOf(w solver.Walk, m solver.Move) string {
	if m.Kind == tradeMove && m.B == w.(*walk).nobody() {
		return "shift"
	}
	return []string{"swap", "recentre", "open", "close"}[m.Kind]
}

// Poach makes node k the hub of another cluster, if it is no hub, and reports whether it did.
func Poach(from solver.Walk, k int32, bar float64) bool {
	w := from.(*walk)
	w.wake()
	w.gather()
	a := (w.of[k] + 1) % int32(w.p)
	return w.p > 1 && !w.isHub(k) && !w.sites.Barred[k] && w.poach(k, a, bar)
}

// PriceTrades prices shifts and swaps, and nothing else.
func PriceTrades(from solver.Walk) (sum float64) {
	w := from.(*walk)
	var t trade
	for i := range int32(w.n) {
		for j := range int32(w.n) {
			if !w.isHub(i) && !w.isHub(j) && w.of[i] != w.of[j] {
				w.propose(&t, i, j, w.of[j])
				sum += w.backboneDelta(&t)
				w.propose(&t, i, w.nobody(), w.of[j])
				sum += w.backboneDelta(&t)
			}
		}
	}
	return sum
}
