package input

import (
	"fmt"
	"math"
	"slices"

	"hubd/internal/input/table"
	"hubd/internal/spell"
)

// readMatrices reads a matrix of flows and one of distances: one below the other, side by side, or pair by pair.
// The width of the first line says which, if that reading gives distances.
func (w *words) readMatrices(n, width int) ([]float64, error) {
	start := w.at
	flow, fact := w.readInTurns(n, n*n), "two matrices"
	if w.err != nil {
		return nil, w.err
	}
	if n > 2 && (width == 2 || width == 2*n) && !isLikeDistances(w.Distance, n) {
		for _, reading := range []struct {
			turn int
			fact string
		}{{1, "pairs"}, {n, "two matrices side by side"}, {n * n, fact}} {
			w.at = start
			flow, fact = w.readInTurns(n, reading.turn), reading.fact
			if width == 2 || w.err != nil || isLikeDistances(w.Distance, n) || isLikeDistances(flow, n) {
				break
			}
		}
	}
	if w.err != nil {
		return nil, w.err
	}
	order := "flows and distances"
	if w.network.first == "distances" {
		order = "distances and flows"
	}
	w.Facts = append(w.Facts, fmt.Sprintf("%s: %s, %s", w.network.file.File, fact, order))
	return flow, w.checkOrder(flow)
}

// readInTurns reads so many flows, then so many distances, and so on.
func (w *words) readInTurns(n, turn int) []float64 {
	nouns, read := [2]string{"flow", "distance"}, [2][]float64{make([]float64, 0, n*n), make([]float64, 0, n*n)}
	if w.network.first == "distances" {
		nouns[0], nouns[1] = nouns[1], nouns[0]
	}
	for i := 0; i < 2*n*n && w.err == nil; i++ {
		which := i / turn % 2
		read[which] = append(read[which], w.number(nouns[which], i))
	}
	w.Distance = read[slices.Index(nouns[:], "distance")]
	return read[slices.Index(nouns[:], "flow")]
}

// swapped reports whether the flows look like distances, and the distances do not.
func (l *Reader) swapped(flow []float64) bool {
	n := len(l.Sites.List)
	return n > 2 && oddity(l.Distance, n) != "" && isLikeDistances(flow, n)
}

// checkOrder refuses a file whose distances seem to come first, unless the job says which does.
func (l *Reader) checkOrder(flow []float64) error {
	n, name := len(l.Sites.List), l.network.file.File
	switch {
	case l.network.first != "" || n <= 2:
	case l.swapped(flow):
		return fmt.Errorf(`%s: the distances seem to come first: the first matrix is symmetric, with 0 on its diagonal, and the second %s. `+
			`Add first = "distances" to [network], or first = "flows" to read it as it is`, name, oddity(l.Distance, n))
	case oddity(l.Distance, n) == farFromSymmetric:
		l.Warnf(`the distances in %s are far from symmetric; if they are right, add first = "flows" to [network]`, name)
	case !hasZeroDiagonal(l.Distance, n) && hasZeroDiagonal(flow, n):
		l.Warnf(`in %s the flows have 0 on their diagonal, and the distances do not; add first = "distances" or first = "flows" to [network]`, name)
	}
	return nil
}

// What distances may be like, before they are taken for something else. One-way streets and ferries stay well within.
const (
	mostAsymmetry = 0.1  // the differences between the two directions, as a share of their sums
	detourFactor  = 1.5  // a way is a shortcut if the direct one is this much longer
	mostShortcuts = 0.05 // as a share of all ways through a third place
	sampledNodes  = 40

	farFromSymmetric = "is far from symmetric"
)

// oddity says in what a matrix is unlike distances, or returns "". It takes NaN for 0.
func oddity(matrix []float64, n int) string {
	at := func(i, j int) float64 {
		if x := matrix[i*n+j]; !math.IsNaN(x) {
			return x
		}
		return 0
	}
	sample := min(n, sampledNodes)
	var difference, sum, shortcuts, ways float64
	for i := range sample {
		for j := range i {
			difference, sum = difference+math.Abs(at(i, j)-at(j, i)), sum+at(i, j)+at(j, i)
			for k := range sample {
				if ways++; k != i && k != j && at(i, j) > detourFactor*(at(i, k)+at(k, j)) {
					shortcuts++
				}
			}
		}
	}
	switch {
	case difference > mostAsymmetry*sum:
		return farFromSymmetric
	case shortcuts > mostShortcuts*ways:
		return "is often much shorter by way of a third place"
	}
	return ""
}

func isLikeDistances(matrix []float64, n int) bool {
	return oddity(matrix, n) == "" && hasZeroDiagonal(matrix, n) && !isUniform(matrix)
}

func hasZeroDiagonal(matrix []float64, n int) bool {
	for i := range n {
		if matrix[i*n+i] > 0 {
			return false
		}
	}
	return true
}

// isUniform reports whether all that is above 0 is the same, as where every pair has a flow of 1.
func isUniform(matrix []float64) bool {
	first := slices.IndexFunc(matrix, func(x float64) bool { return x > 0 })
	return first < 0 || !slices.ContainsFunc(matrix, func(x float64) bool { return x > 0 && x != matrix[first] })
}

// The names that programs give the two matrices, besides those that fit a sheet.
var flowNames, distanceNames = []string{"w", "od", "wij"}, []string{"d", "c", "dij", "cij", "cost", "costs"}

// readArrays reads the two square matrices of a file in OPL's brackets, by their names or else in their order.
func (l *Reader) readArrays(data []byte, arrays []table.Array) ([]float64, error) {
	var all, square []string
	for _, array := range arrays {
		if all = append(all, array.Name); len(array.Rows) > 1 && len(array.Rows[0].Cells) == len(array.Rows) {
			square = append(square, array.Name)
		}
	}
	first, second := l.network.file, l.network.file
	named := func(words, names []string) []string {
		return slices.DeleteFunc(slices.Clone(square), func(name string) bool {
			return !table.Fits(name, words) && !slices.Contains(names, spell.Key(name))
		})
	}
	flows, distances := named(table.FlowWords, flowNames), named(table.DistanceWords, distanceNames)
	switch {
	case len(flows) == 1 && len(distances) == 1 && flows[0] != distances[0] && l.network.first == "":
		first.Sheet, second.Sheet, l.network.first = flows[0], distances[0], "flows"
	case len(square) == 2:
		first.Sheet, second.Sheet = square[0], square[1]
	default:
		first.Sheet, second.Sheet = slices.Concat(flows, square, all)[0], slices.Concat(distances, square[min(1, len(square)):], all)[0]
		return nil, fmt.Errorf("%s: this OPL data has the arrays %s. Say which is which, in place of file: flows = %s and distances = %s",
			first.File, spell.QuoteAll(all), first.TOML(), second.TOML())
	}
	if len(all) > 2 {
		unused := slices.DeleteFunc(all, func(name string) bool { return name == first.Sheet || name == second.Sheet })
		l.Warnf("%s has further arrays, which count only where a key names them with sheet: %s", first.File, spell.QuoteAll(unused))
	}
	return l.readTwoTables(data, first, second)
}
