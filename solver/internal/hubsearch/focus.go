package hubsearch

import "math"

// The focus is the clusters that an annealing may change.

// unfocus empties the focus, for p clusters.
func (b *border) unfocus(p int) {
	b.focus, b.rank = b.focus[:0], b.rank[:0]
	for range p {
		b.rank = append(b.rank, -1)
	}
}

func (b *border) include(a int32) {
	if b.rank[a] < 0 {
		b.rank[a] = int32(len(b.focus))
		b.focus = append(b.focus, a)
	}
}

func (w *worker) focusOnAll() {
	w.border.unfocus(w.p)
	for a := range int32(w.p) {
		w.border.include(a)
	}
}

// widenFocus adds the clusters nearest to those in focus, of which there must be one, until it holds size of them.
func (w *worker) widenFocus(size int) {
	b := &w.border
	core := b.focus
	for turn := 0; len(b.focus) < min(size, w.p); turn++ {
		from, next, least := w.hub[core[turn%len(core)]], int32(-1), math.Inf(1)
		for c, k := range w.hub {
			if d := w.distance(from, k) * (1 + w.e.Float()/2); b.rank[c] < 0 && d < least {
				next, least = int32(c), d
			}
		}
		b.include(next)
	}
}

// focusOnChanges takes the clusters that differ from a parent's, and their neighbours.
func (w *worker) focusOnChanges(parent []int32, size int) {
	w.border.unfocus(w.p)
	for i, was := range parent {
		if a := w.of[i]; w.hub[a] != was {
			w.border.include(a)
			w.border.include(w.of[was])
		}
	}
	if len(w.border.focus) == 0 {
		w.border.include(w.of[w.e.Intn(w.n)])
	}
	w.widenFocus(max(size, len(w.border.focus)+1))
}
