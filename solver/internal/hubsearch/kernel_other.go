//go:build !amd64 || purego

package hubsearch

func stepDelta(rowA, rowB, nodeI, nodeJ []float64, a, b, p, stride int, s *stairs) float64 {
	return plainStepDelta(rowA, rowB, nodeI, nodeJ, a, b, p, stride, s)
}

func dot(node, lengths []float64, p, stride int) float64 { return plainDot(node, lengths, p, stride) }

func transfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	plainTransfer(traffic, flows, nodes, stride, from, to)
}

func addRow(sum, row []float32, factor float32) { plainAddRow(sum, row, factor) }
