package hub

// The loops in which the search spends its time, in plain Go. kernel_amd64.s has vector forms that give the same bits:
// both sum in four lanes, add the lanes in the same order, and never fuse a multiplication with an addition (which is
// what the float64 conversions forbid).

const lanes = 4

// larger is max without its care for NaN and -0.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// steps counts the modules of one type that a link needs, the last one in part where the steps are not sharp.
// It rounds by conversion, since math.Ceil is slow on a CPU without SSE4.1.
func steps(out, in, perModule, steepness float64) float64 {
	need := float64(larger(out, in) * perModule)
	full := float64(int64(need))
	last := float64((need - full) * steepness)
	if last > 1 {
		last = 1
	}
	return full + last
}

// plainStepDelta is the change in module cost on the links of clusters a and b to all others, when node i goes from
// a to b and node j the other way.
func plainStepDelta(rowA, rowB, nodeI, nodeJ []float64, a, b, p, stride int, perModule, steepness float64) float64 {
	var sum [lanes]float64
	for c := range p {
		if c == a || c == b {
			continue
		}
		out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
		price, cost := unitPrice*stride+c, moduleCost*stride+c
		fromA := float64(rowA[price]*steps(rowA[c]-out, rowA[stride+c]-in, perModule, steepness)) - rowA[cost]
		fromB := float64(rowB[price]*steps(rowB[c]+out, rowB[stride+c]+in, perModule, steepness)) - rowB[cost]
		sum[c%lanes] += fromA + fromB
	}
	return (sum[0] + sum[2]) + (sum[1] + sum[3])
}

// plainDot multiplies a node's flows out and in by a cluster's lengths out and in.
func plainDot(node, lengths []float64, p, stride int) float64 {
	var sum [lanes]float64
	for c := range p {
		sum[c%lanes] += float64(node[c]*lengths[c]) + float64(node[stride+c]*lengths[stride+c])
	}
	return (sum[0] + sum[2]) + (sum[1] + sum[3])
}

// plainTransfer moves one node's flows from one column of the traffic table to another, in the rows of some nodes.
func plainTransfer(traffic []float64, flows []exchange, nodes []int32, stride, from, to int) {
	for _, j := range nodes {
		f, row := flows[j], traffic[int(j)*2*stride:]
		row[from] -= f.in
		row[to] += f.in
		row[stride+from] -= f.out
		row[stride+to] += f.out
	}
}

func plainAddRow(sum, row []float32) {
	for k, x := range row {
		sum[k] += x
	}
}
