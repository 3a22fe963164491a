package hubsearch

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

// stairs is the number of modules of one type as a function of a link's load. The vector kernel relies on its layout.
//
// Sharp stairs are the true count. Soft ones let the search see where a link is about to save a module: the last
// module is paid in full only once it is 1/steepness full. At steepness 1 they are a ramp, which forgets how well a
// plan happens to be trimmed. Soft stairs still charge the waste that a link is expected to have, and one module at
// least; without that they would favour many hubs and long links.
type stairs struct{ perModule, steepness, waste, least float64 }

// count rounds by conversion, since math.Ceil is slow on a CPU without SSE4.1.
func (s *stairs) count(out, in float64) float64 {
	need := float64(larger(out, in) * s.perModule)
	full := float64(int64(need))
	last := float64((need - full) * s.steepness)
	if last > 1 {
		last = 1
	}
	return larger(full+last+s.waste, s.least)
}

// plainStepDelta is the change in module cost on the links of clusters a and b to all others, when node i goes from
// a to b and node j the other way.
func plainStepDelta(rowA, rowB, nodeI, nodeJ []float64, a, b, p, stride int, s *stairs) float64 {
	var sum [lanes]float64
	for c := range p {
		if c == a || c == b {
			continue
		}
		out, in := nodeI[c]-nodeJ[c], nodeI[stride+c]-nodeJ[stride+c]
		price, cost := unitPrice*stride+c, moduleCost*stride+c
		fromA := float64(rowA[price]*s.count(rowA[c]-out, rowA[stride+c]-in)) - rowA[cost]
		fromB := float64(rowB[price]*s.count(rowB[c]+out, rowB[stride+c]+in)) - rowB[cost]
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
func plainTransfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	for _, j := range nodes {
		f, row := flows[j], traffic[int(j)*2*stride:]
		row[from] -= f.In
		row[to] += f.In
		row[stride+from] -= f.Out
		row[stride+to] += f.Out
	}
}

func plainAddRow(sum, row []float32, factor float32) {
	for k, x := range row {
		sum[k] += float32(x * factor)
	}
}
