package kernel

// Exchange is the traffic between two nodes, seen from the first.
type Exchange struct{ Out, In float64 }

// Dot multiplies a node's flows out and in by a cluster's lengths out and in. Both are laid out as in a Trade.
func Dot(node, lengths []float64, hubs, stride int) float64 { return dot(node, lengths, hubs, stride) }

func plainDot(node, lengths []float64, hubs, stride int) float64 {
	var sum laneSums
	for c := range hubs {
		sum[c%Lanes] += float64(node[c]*lengths[c]) + float64(node[stride+c]*lengths[stride+c])
	}
	return sum.total()
}

// Transfer moves one node's flows from one column of Trade.Traffic to another, in the rows of some nodes.
func Transfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	if len(nodes) > 0 {
		transfer(traffic, flows, nodes, stride, from, to)
	}
}

func plainTransfer(traffic []float64, flows []Exchange, nodes []int32, stride, from, to int) {
	for _, j := range nodes {
		f, row := flows[j], traffic[int(j)*2*stride:]
		row[from] -= f.In
		row[to] += f.In
		row[stride+from] -= f.Out
		row[stride+to] += f.Out
	}
}

// AddRow adds a multiple of a row to the sums.
func AddRow(sums, row []float32, factor float32) {
	done := addRowStart(sums[:len(row)], row, factor)
	plainAddRow(sums[done:], row[done:], factor)
}

func plainAddRow(sums, row []float32, factor float32) {
	for k, x := range row {
		sums[k] += float32(x * factor)
	}
}

// Lower takes each cost down to a start plus its leg.
func Lower(costs, legs []float64, start float64) {
	done := lowerStart(costs, legs[:len(costs)], start)
	plainLower(costs[done:], legs[done:], start)
}

func plainLower(costs, legs []float64, start float64) {
	for j, leg := range legs[:len(costs)] {
		costs[j] = Smaller(start+leg, costs[j])
	}
}

// Origin is one origin's row of pairs, and two more routes for each: ToHub + Onward, and ViaOthers + Delivery.
// The four lists have one length.
type Origin struct {
	Flow, Unit, Onward, Delivery []float64
	ToHub, ViaOthers             float64
}

// Cost is what the flows cost, each by the cheapest of its three routes.
func (o *Origin) Cost() float64 {
	var sum laneSums
	o.plainSum(&sum, o.sumStart(&sum))
	return sum.total()
}

func (o *Origin) plainSum(sum *laneSums, from int) {
	for j := from; j < len(o.Flow); j++ {
		sum[j%Lanes] += float64(o.Flow[j] * Smaller(Smaller(o.ToHub+o.Onward[j], o.Unit[j]), o.ViaOthers+o.Delivery[j]))
	}
}
