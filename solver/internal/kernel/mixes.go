package kernel

import (
	"math"
	"slices"

	"hubd/solver/link"
)

const (
	// mostLines bounds the table of Mixes. Loads beyond it are priced one by one, several times slower.
	mostLines = 1 << 17
	// MixesMemory is the most bytes that Mixes adds to its link.Table.
	MixesMemory = 16 * mostLines

	// sameEdge is how close, relatively, two edges of bands may lie and count as one. It absorbs rounding.
	sameEdge = 1e-10
)

// Mixes prices links that have several module types. Lengths fall into bands, inside which each load has one cheapest
// mix. So a link that knows its band is priced by one line of a table, with no branch.
type Mixes struct {
	*link.Table
	perLoad float64     // the grains in a unit of load
	beyond  float64     // the first number of grains without a mix; 0 where there is no table
	lines   []link.Line // for each band, the mix for each number of grains, and then a line of NaN
	edges   []float64   // the lengths at which one band gives way to the next
}

// NewMixes prepares for loads up to maxLoad on links up to maxLength long.
func NewMixes(fleet link.Fleet, maxLoad, maxLength float64) *Mixes {
	m := &Mixes{Table: link.NewTable(fleet, maxLoad, maxLength)}
	perLoad, most := m.Grains()
	grains := 0
	for ; grains <= most && (len(m.edges)+len(m.Lines(grains)))*(grains+2) <= mostLines; grains++ {
		m.addEdges(m.Lines(grains))
	}
	m.perLoad, m.beyond = perLoad, float64(grains)
	ends := slices.Concat([]float64{0}, m.edges, []float64{maxLength})
	m.lines = make([]link.Line, 0, (len(m.edges)+1)*(grains+1))
	for band := range len(m.edges) + 1 {
		middle := (ends[band] + ends[band+1]) / 2
		for q := range grains {
			lines := m.Lines(q)
			for len(lines) > 1 && lines[0].Crossing(lines[1]) <= middle {
				lines = lines[1:]
			}
			m.lines = append(m.lines, lines[0])
		}
		m.lines = append(m.lines, link.Line{Fixed: math.NaN()})
	}
	return m
}

func (m *Mixes) addEdges(lines []link.Line) {
	for at, next := range lines[1:] {
		edge := lines[at].Crossing(next)
		place, _ := slices.BinarySearch(m.edges, edge*(1-sameEdge))
		if place == len(m.edges) || m.edges[place] > edge*(1+sameEdge) {
			m.edges = slices.Insert(m.edges, place, edge)
		}
	}
}

// Band is what the part Band of a row holds for a link of that length: the place of its first line.
func (m *Mixes) Band(length float64) float64 {
	band, _ := slices.BinarySearch(m.edges, length)
	return float64(band) * (m.beyond + 1)
}

// cost prices the link in a column of a row.
func (m *Mixes) cost(row []float64, c, stride int, out, in float64) float64 {
	load, length := Larger(out, in), row[UnitPrice*stride+c]
	grains := Larger(load*m.perLoad, 0)
	if grains > m.beyond-1 {
		return m.Cost(load, length)
	}
	q := int(grains)
	if float64(q) < grains {
		q++
	}
	return m.lines[int(row[Band*stride+c])+q].At(length)
}

// Delta is the change that a trade makes in the cost of all modules.
func (m *Mixes) Delta(t *Trade) float64 {
	outer := m.outerDelta(t)
	if math.IsNaN(outer) { // a vector form has met a load beyond the table
		outer = m.plainOuterDelta(t)
	}
	link, out, in := t.inner()
	return m.cost(link, 0, t.Stride, out, in) - link[ModuleCost*t.Stride] + outer
}

// Apply changes the flows and the module costs in all rows. It leaves the traffic to Transfer.
func (m *Mixes) Apply(t *Trade) {
	link, out, in := t.inner()
	if math.IsNaN(m.applyOuter(t)) {
		m.priceOuter(t)
	}
	t.finish(out, in, m.cost(link, 0, t.Stride, out, in))
}

// plainOuterDelta is the part of Delta that falls on the links of A and B to all other clusters.
func (m *Mixes) plainOuterDelta(t *Trade) float64 {
	var sum laneSums
	rowA, rowB, nodeI, nodeJ, stride := t.row(t.A), t.row(t.B), t.node(t.I), t.node(t.J), t.Stride
	for c := range t.Hubs {
		if c == t.A || c == t.B {
			continue
		}
		out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
		fromA := m.cost(rowA, c, stride, rowA[c]-out, rowA[stride+c]-in) - rowA[ModuleCost*stride+c]
		fromB := m.cost(rowB, c, stride, rowB[c]+out, rowB[stride+c]+in) - rowB[ModuleCost*stride+c]
		sum[c%Lanes] += fromA + fromB
	}
	return sum.total()
}

// plainApplyOuter changes those links in the rows of A and B. A vector form returns NaN where it left one unpriced.
func (m *Mixes) plainApplyOuter(t *Trade) float64 {
	t.moveFlows()
	m.priceOuter(t)
	return 0
}

func (m *Mixes) priceOuter(t *Trade) {
	stride := t.Stride
	for _, row := range [...][]float64{t.row(t.A), t.row(t.B)} {
		for c := range t.Hubs {
			row[ModuleCost*stride+c] = m.cost(row, c, stride, row[c], row[stride+c])
		}
		row[ModuleCost*stride+t.A], row[ModuleCost*stride+t.B] = 0, 0
	}
}
