package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// words reads a benchmark file: numbers between white space. After a fault it returns zeros.
type words struct {
	*Reader
	text string
	at   int
	err  error
}

func (l *Reader) openWords(data []byte) (*words, error) {
	text, err := table.Decode(data, l.network.file.Encoding, nil)
	if err != nil {
		return nil, table.InFile(l.network.file.File, err)
	}
	return &words{Reader: l, text: text.Content}, nil
}

func (w *words) next() string {
	for w.at < len(w.text) && w.text[w.at] <= ' ' {
		w.at++
	}
	start := w.at
	for w.at < len(w.text) && w.text[w.at] > ' ' {
		w.at++
	}
	return w.text[start:w.at]
}

// left counts the words that are still to come.
func (w words) left() (count int) {
	for w.next() != "" {
		count++
	}
	return count
}

func (w *words) failf(format string, args ...any) {
	if w.err == nil {
		line := 1 + strings.Count(w.text[:w.at], "\n")
		w.err = fmt.Errorf("%s, line %d: %w", w.network.file.File, line, fmt.Errorf(format, args...))
	}
}

func (w *words) parse(word, noun string) float64 {
	x, ok := table.Plain(word)
	if !ok {
		var err error
		x, err = strconv.ParseFloat(word, 64)
		ok = err == nil && math.Abs(x) <= table.MaxNumber && !strings.ContainsAny(word, "xX_")
	}
	switch {
	case word == "":
		w.failf("the file ends where the %s should be", noun)
	case !ok:
		w.failf("the %s %s is not a number of at most 1e30", noun, spell.Quote(word))
	case x < 0 && noun != "coordinate":
		w.failf("the %s %s is negative", noun, word)
	default:
		return x
	}
	return 0
}

func (w *words) numbers(count int, noun string) []float64 {
	values := make([]float64, count)
	for i := 0; i < count && w.err == nil; i++ {
		if values[i] = w.parse(w.next(), noun); i%(1<<14) == 0 && w.err == nil {
			w.err = w.ctx.Err()
		}
	}
	return values
}

func (w *words) count(noun string) int {
	x := w.parse(w.next(), noun)
	if x < 1 || x != math.Trunc(x) {
		w.failf("the %s is %v, and must be a whole number above 0", noun, x)
	}
	return int(min(x, math.MaxInt32))
}

// readHubFile reads the AP layout, two matrices, or rows of origin, destination, flow and distance.
func (l *Reader) readHubFile() ([]float64, error) {
	name := l.network.file.File
	data, err := l.Read(name)
	if err != nil {
		return nil, err
	}
	w, err := l.openWords(data)
	if err != nil {
		return nil, err
	}
	l.Sites = &Places{Figures: map[string][]float64{}}
	l.Clients = l.Sites
	if w.isListOfFour() {
		source := l.network.file
		source.Layout = "list"
		t, err := l.OpenData(source, data)
		if err != nil {
			return nil, err
		}
		flow, err := l.readFlows(t, true)
		if err != nil {
			return nil, err
		}
		return flow, l.readNodeDistances(t, true)
	}
	n := w.count("number of nodes")
	if err := l.limits.admitNodes(n); err != nil {
		w.failf("%w", err)
	}
	if w.err != nil {
		return nil, w.err
	}
	l.Sites.Names = *table.Numbers(n, name)
	left, ap := w.left(), 2*n+n*n
	isAP := slices.Contains([]int{ap, ap + 4, ap + 4 + n, ap + 4 + 2*n}, left) && l.network.layout != "matrices"
	isMatrices := left == 2*n*n && l.network.layout != "ap"
	switch {
	case isAP && isMatrices:
		return nil, l.network.keys.Errorf("layout", `is needed, since %s fits both "ap" and "matrices"`, name)
	case isMatrices:
		l.Facts = append(l.Facts, name+": two matrices, flows and distances")
		flow := w.numbers(n*n, "flow")
		l.Distance = w.numbers(n*n, "distance")
		return flow, w.err
	case isAP:
		return w.readAP(n, left-ap)
	}
	return nil, fmt.Errorf("%s: %s follow the node count of %d, where the AP layout has %s (then 4, %d and %d more, if at all) and two matrices have %s: is the file cut off?",
		name, figure.Count(left, "number"), n, figure.Text(float64(ap)), n, n, figure.Text(float64(2*n*n)))
}

func (w *words) isListOfFour() bool {
	rows := 0
	for line := range strings.Lines(w.text) {
		if cells := (words{text: line}).left(); cells != 4 && cells != 0 {
			return false
		} else if cells == 4 {
			rows++
		}
	}
	return rows > 1 && w.network.layout == ""
}

func (w *words) readAP(n, extra int) ([]float64, error) {
	nodes, fact := w.Sites, ": the AP layout"
	for xy := range slices.Chunk(w.numbers(2*n, "coordinate"), 2) {
		nodes.Plane = append(nodes.Plane, Point{X: xy[0], Y: xy[1]})
	}
	flow := w.numbers(n*n, "flow")
	w.numbers(min(extra, 4), "rate")
	if extra > 4 {
		nodes.Figures[table.Cost.Key], fact = w.numbers(n, "hub cost"), fact+", with hub costs"
	}
	if extra > 4+n {
		nodes.Figures[table.Capacity.Key], fact = w.numbers(n, "capacity"), fact+" and capacities"
	}
	if w.Facts = append(w.Facts, nodes.Origin+fact); w.err != nil {
		return nil, w.err
	}
	return flow, w.chooseGeometry()
}

// readCapFile reads the layout of OR-Library's capacitated warehouse problems.
func (l *Reader) readCapFile() error {
	name := l.network.file.File
	data, err := l.Read(name)
	if err != nil {
		return err
	}
	w, err := l.openWords(data)
	if err != nil {
		return err
	}
	m, n := w.count("number of sites"), w.count("number of customers")
	if err := l.limits.admitFacilities(m, n); err != nil {
		w.failf("%w", err)
	}
	if w.err != nil {
		return w.err
	}
	if left, want := w.left(), 2*m+n*(m+1); left != want {
		return fmt.Errorf("%s: %s follow the header, where %d sites and %d customers need %s: is the file cut off?",
			name, figure.Count(left, "number"), m, n, figure.Text(float64(want)))
	}
	l.Sites, l.Clients = &Places{Names: *table.Numbers(m, name)}, &Places{Names: *table.Numbers(n, name)}
	capacities, costs, demands := make([]float64, m), make([]float64, m), make([]float64, n)
	l.Sites.Figures = map[string][]float64{table.Capacity.Key: capacities, table.Cost.Key: costs}
	l.Clients.Figures = map[string][]float64{table.Demand.Key: demands}
	for i := range m {
		if word := w.next(); word == "capacity" {
			l.Sites.LacksCapacity = true
		} else {
			capacities[i] = w.parse(word, "capacity")
		}
		costs[i] = w.parse(w.next(), "site cost")
	}
	l.Distance = make([]float64, m*n)
	for j := range n {
		demand := w.parse(w.next(), "demand")
		demands[j] = demand
		for i, cost := range w.numbers(m, "cost") {
			if demand > 0 {
				l.Distance[i*n+j] = cost / demand
			}
		}
	}
	l.Facts = append(l.Facts, name+": the OR-Library cap layout")
	return w.err
}
