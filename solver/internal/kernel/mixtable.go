package kernel

import (
	"math"
	"slices"

	"hubd/solver/link"
)

const (
	// mostEntries bounds the table of Mixes. Loads beyond it are priced one by one, several times slower.
	mostEntries = 1 << 17
	// MixesMemory is the most bytes that Mixes adds to its link.Table.
	MixesMemory = 40 * mostEntries

	// sameWithin is how close, relatively, two lengths or prices may lie and count as one. It absorbs rounding.
	sameWithin = 1e-10
)

// Mixes prices links that have several module types. Lengths fall into bands, inside which each load has one cheapest
// mix. So a link that knows its band is priced by one entry of a table, with no branch.
type Mixes struct {
	*link.Table
	perLoad float64   // the grains in a unit of load
	beyond  float64   // the first number of grains without a mix; 0 where there is no table
	entries []entry   // for each band, one for each number of grains, and then one that costs NaN
	edges   []float64 // the lengths at which one band gives way to the next
}

// entry is five words, as the vector forms take it to be.
type entry struct {
	mix    link.Line
	step   link.Line // how much dearer the mix is than the one before it; 0 for the first
	corner float64   // the most grains that the one before it carries
}

// NewMixes prepares for loads up to maxLoad on links up to maxLength long.
func NewMixes(fleet link.Fleet, maxLoad, maxLength float64) *Mixes {
	m := &Mixes{Table: link.NewTable(fleet, maxLoad, maxLength)}
	perLoad, most := m.Grains()
	grains := 0
	for ; grains <= most && (len(m.edges)+len(m.Lines(grains)))*(grains+2) <= mostEntries; grains++ {
		m.addEdges(m.Lines(grains))
	}
	m.perLoad, m.beyond = perLoad, float64(grains)
	m.entries = make([]entry, 0, (len(m.edges)+1)*(grains+1))
	ends := slices.Concat([]float64{0}, m.edges, []float64{maxLength})
	for band, end := range ends[1:] {
		m.addBand((ends[band] + end) / 2)
	}
	return m
}

func (m *Mixes) addEdges(lines []link.Line) {
	for at, next := range lines[1:] {
		edge := lines[at].Crossing(next)
		place, _ := slices.BinarySearch(m.edges, edge*(1-sameWithin))
		if place == len(m.edges) || m.edges[place] > edge*(1+sameWithin) {
			m.edges = slices.Insert(m.edges, place, edge)
		}
	}
}

// addBand appends the entries of the band in which a length lies.
func (m *Mixes) addBand(length float64) {
	var e entry
	for grains := range int(m.beyond) {
		lines := m.Lines(grains)
		for len(lines) > 1 && lines[0].Crossing(lines[1]) <= length {
			lines = lines[1:]
		}
		mix := lines[0]
		if grains > 1 && mix.At(length) > e.mix.At(length)*(1+sameWithin) {
			e.step, e.corner = link.Line{Fixed: mix.Fixed - e.mix.Fixed, PerDistance: mix.PerDistance - e.mix.PerDistance}, float64(grains-1)
		}
		e.mix = mix
		m.entries = append(m.entries, e)
	}
	m.entries = append(m.entries, entry{mix: link.Line{Fixed: math.NaN()}})
}

// Band is what the part Band of a row holds for a link of that length: the place of its first entry.
func (m *Mixes) Band(length float64) float64 {
	band, _ := slices.BinarySearch(m.edges, length)
	return float64(band) * (m.beyond + 1)
}
