//go:build !purego

package hubsearch

import (
	"golang.org/x/sys/cpu"

	"hubd/solver"
)

// vector is true where the CPU has AVX. GODEBUG=cpu.avx=off turns it off.
var vector = cpu.X86.HasAVX

// skip is all ones but for its middle word. Read from skip[middle-a] on, it masks lane a out.
var skip = func() (mask [2 * middle]uint64) {
	for i := range mask {
		mask[i] = 1<<64 - 1
	}
	mask[middle] = 0
	return mask
}()

const middle = solver.MaxOpen + lanes

func stepDelta(rowA, rowB, nodeI, nodeJ []float64, a, b, p, stride int, s *stairs) float64 {
	if vector {
		return avxStepDelta(&rowA[0], &rowB[0], &nodeI[0], &nodeJ[0], &skip[middle-a], &skip[middle-b], p, stride, s)
	}
	return plainStepDelta(rowA, rowB, nodeI, nodeJ, a, b, p, stride, s)
}

func dot(node, lengths []float64, p, stride int) float64 {
	if vector {
		return avxDot(&node[0], &lengths[0], p, stride)
	}
	return plainDot(node, lengths, p, stride)
}

func transfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	sseTransfer(&traffic[from], &traffic[to], &flows[0], &nodes[0], len(nodes), stride)
}

//go:noescape
func avxStepDelta(rowA, rowB, nodeI, nodeJ *float64, skipA, skipB *uint64, p, stride int, s *stairs) float64

//go:noescape
func avxDot(node, lengths *float64, p, stride int) float64

// sseTransfer needs only SSE2, which every amd64 CPU has.
//
//go:noescape
func sseTransfer(from, to *float64, flows *Exchange, nodes *int32, count, stride int)

func addRow(sum, row []float32, factor float32) {
	done := 0
	if vector && len(row) >= 8 {
		done = len(row) &^ 7
		avxAddRow(&sum[0], &row[0], done, factor)
	}
	plainAddRow(sum[done:], row[done:], factor)
}

//go:noescape
func avxAddRow(sum, row *float32, count int, factor float32)
