package kind

import (
	"hubd/internal/output/lp"
	"hubd/solver"
)

// WriteChoice writes the counts, and the sites that must or must not open.
func WriteChoice(w *lp.Writer, s *solver.Sites, open func(k int) string) {
	all := func() {
		for k := range s.Names {
			w.Term(1, open(k))
		}
	}
	w.Row("least", all, ">=", float64(s.Min))
	if s.Max < len(s.Names) {
		w.Row("most", all, "<=", float64(s.Max))
	}
	for k := range s.Names {
		if s.Forced[k] {
			w.Row("open", func() { w.Term(1, open(k)) }, "=", 1)
		} else if s.Barred[k] {
			w.Row("closed", func() { w.Term(1, open(k)) }, "=", 0)
		}
	}
}
