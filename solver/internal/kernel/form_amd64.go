//go:build !purego

package kernel

import (
	"math"

	"hubd/solver"

	"golang.org/x/sys/cpu"
)

// useAVX is false where the loops fall back on SSE2, which every amd64 CPU has.
var useAVX = cpu.X86.HasAVX

// skip is all ones but for its middle word. Read from skip[middle-a] on, it masks lane a out.
//
//lint:ignore U1000 the assembly reads it
var skip = func() (mask [2 * middle]uint64) {
	for i := range mask {
		mask[i] = math.MaxUint64
	}
	mask[middle] = 0
	return mask
}()

// middle leaves room for the most clusters that a Trade may have.
const middle = solver.MaxOpen + Lanes

func (s *Stairs) outerDelta(t *Trade) float64 {
	if useAVX {
		return avxStairsDelta(t, s)
	}
	return sseStairsDelta(t, s)
}

func (s *Stairs) applyOuter(t *Trade) {
	if useAVX {
		avxStairsApply(t, s)
	} else {
		sseStairsApply(t, s)
	}
}

func (m ramped) outerDelta(t *Trade) float64 {
	switch {
	case m.beyond == 0:
		return m.plainOuterDelta(t)
	case useAVX:
		return avxMixesDelta(t, m.Mixes, m.slope)
	}
	return sseMixesDelta(t, m.Mixes, m.slope)
}

// applyOuter learns of a load beyond the table from the sum of the new costs.
func (m ramped) applyOuter(t *Trade) (priced bool) {
	switch {
	case m.beyond == 0:
		return m.plainApplyOuter(t)
	case useAVX:
		return !math.IsNaN(avxMixesApply(t, m.Mixes, m.slope))
	}
	return !math.IsNaN(sseMixesApply(t, m.Mixes, m.slope))
}

// mirror and transfer write cells that lie far apart, so AVX has nothing to add.
func (t *Trade) mirror() { sseMirror(t) }

func transfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	sseTransfer(&traffic[from], &traffic[to], &flows[0], &nodes[0], len(nodes), stride)
}

func dot(node, lengths []float64, hubs, stride int) float64 {
	if useAVX {
		return avxDot(&node[0], &lengths[0], hubs, stride)
	}
	return sseDot(&node[0], &lengths[0], hubs, stride)
}

// The functions named ...Start take as many columns as fill whole vectors, and leave the rest to the plain form.

func addRowStart(sums, row []float32, factor float32) (done int) {
	done = len(row) &^ (2*Lanes - 1)
	if done > 0 && useAVX {
		avxAddRow(&sums[0], &row[0], done, factor)
	} else if done > 0 {
		sseAddRow(&sums[0], &row[0], done, factor)
	}
	return done
}

func lowerStart(costs, legs []float64, start float64) (done int) {
	done = len(costs) &^ (Lanes - 1)
	if done > 0 && useAVX {
		avxLower(&costs[0], &legs[0], done, start)
	} else if done > 0 {
		sseLower(&costs[0], &legs[0], done, start)
	}
	return done
}

func (o *Origin) sumStart(sum *laneSums) (done int) {
	done = len(o.Flow) &^ (Lanes - 1)
	if done > 0 && useAVX {
		avxOriginSum(o, sum, done)
	} else if done > 0 {
		sseOriginSum(o, sum, done)
	}
	return done
}

//go:noescape
func avxStairsDelta(t *Trade, s *Stairs) float64

//go:noescape
func avxStairsApply(t *Trade, s *Stairs)

//go:noescape
func avxMixesDelta(t *Trade, m *Mixes, slope float64) float64

//go:noescape
func avxMixesApply(t *Trade, m *Mixes, slope float64) float64

//go:noescape
func avxDot(node, lengths *float64, hubs, stride int) float64

//go:noescape
func avxAddRow(sums, row *float32, count int, factor float32)

//go:noescape
func avxLower(costs, legs *float64, count int, start float64)

//go:noescape
func avxOriginSum(o *Origin, sum *laneSums, count int)

//go:noescape
func sseStairsDelta(t *Trade, s *Stairs) float64

//go:noescape
func sseStairsApply(t *Trade, s *Stairs)

//go:noescape
func sseMixesDelta(t *Trade, m *Mixes, slope float64) float64

//go:noescape
func sseMixesApply(t *Trade, m *Mixes, slope float64) float64

//go:noescape
func sseDot(node, lengths *float64, hubs, stride int) float64

//go:noescape
func sseAddRow(sums, row *float32, count int, factor float32)

//go:noescape
func sseLower(costs, legs *float64, count int, start float64)

//go:noescape
func sseOriginSum(o *Origin, sum *laneSums, count int)

//go:noescape
func sseMirror(t *Trade)

//go:noescape
func sseTransfer(from, to *float64, flows *Exchange, nodes *int32, count, stride int)
