// Package milp writes a problem as a mixed-integer program in LP format. The objective is the whole cost.
// Places appear by their number, from 1; comments at the top give their names.
package milp

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"hubd/internal/spell"
	"hubd/solver"
	"hubd/solver/facility"
	"hubd/solver/hub"
	"hubd/solver/multi"
)

// Write streams the program, so that its size is not limited by memory.
func Write(out io.Writer, problem solver.Problem) error {
	w := &writer{Writer: bufio.NewWriter(out)}
	var err error
	switch p := problem.(type) {
	case *hub.Problem:
		err = w.singleAllocation(p)
	case *multi.Problem:
		w.multipleAllocation(p.Network)
	case *facility.Problem:
		err = w.facility(p)
	default:
		err = fmt.Errorf("a %T has no MILP form", p)
	}
	if err != nil {
		return err
	}
	w.section("End")
	return w.Flush()
}

type writer struct {
	*bufio.Writer
	terms int // in the line so far
	rows  int
}

// variable is a letter and its indices: "y_3_1_2".
func variable(letter string, indices ...int) string {
	for _, index := range indices {
		letter += "_" + strconv.Itoa(index+1)
	}
	return letter
}

func (w *writer) comment(text string) { fmt.Fprintf(w, "\\ %s\n", text) }

func (w *writer) legend(noun string, names []string) {
	for at, name := range names {
		w.comment(fmt.Sprintf("%s %d: %s", noun, at+1, spell.Quote(name)))
	}
}

func (w *writer) section(name string) {
	if w.terms > 0 {
		w.WriteByte('\n')
	}
	w.terms = 0
	fmt.Fprintln(w, name)
}

// word breaks lines, since readers limit their length.
func (w *writer) word(text string) {
	if w.terms++; w.terms%5 == 0 {
		w.WriteByte('\n')
	}
	w.WriteString(" " + text)
}

func (w *writer) term(factor float64, name string) {
	sign := "+ "
	if factor < 0 {
		sign = "- "
	}
	w.word(sign + strconv.FormatFloat(math.Abs(factor), 'g', -1, 64) + " " + name)
}

// row writes a constraint whose terms the function adds.
func (w *writer) row(name string, terms func(), sense string, bound float64) {
	w.rows++
	fmt.Fprintf(w, " %s_%d:", name, w.rows)
	terms()
	fmt.Fprintf(w, " %s %s\n", sense, strconv.FormatFloat(bound, 'g', -1, 64))
	w.terms = 0
}

// siteRules writes the counts, and the sites that must or must not open.
func (w *writer) siteRules(s *solver.Sites, open func(k int) string) {
	all := func() {
		for k := range s.Names {
			w.term(1, open(k))
		}
	}
	if w.row("least", all, ">=", float64(s.Min)); s.Max < len(s.Names) {
		w.row("most", all, "<=", float64(s.Max))
	}
	for k := range s.Names {
		if s.Forced[k] {
			w.row("open", func() { w.term(1, open(k)) }, "=", 1)
		} else if s.Barred[k] {
			w.row("closed", func() { w.term(1, open(k)) }, "=", 0)
		}
	}
}

// pairs yields every two indices below the bounds.
func pairs(rows, columns int) func(yield func(int, int) bool) {
	return func(yield func(int, int) bool) {
		for at := 0; at < rows*columns && yield(at/columns, at%columns); at++ {
		}
	}
}
