package multisearch

// The inner loops, in plain Go. kernel_amd64.s has vector forms that give the same bits: both sum in four lanes, add the
// lanes in the same order, and never fuse a multiplication with an addition.

const lanes = 4

// plainLower takes each cost down to a start plus a last leg.
func plainLower(costs, legs []float64, start float64) {
	for j, leg := range legs[:len(costs)] {
		costs[j] = min(costs[j], start+leg)
	}
}

// origin is one origin's row of pairs, and two more routes for each: toHub + onward, and viaOthers + delivery.
type origin struct {
	flow, unit, onward, delivery []float64
	toHub, viaOthers             float64
}

// plainSum adds the cost of each pair from a column on, by the cheapest of its three routes, to the lanes.
func (o *origin) plainSum(sum *[lanes]float64, from int) {
	for j := from; j < len(o.flow); j++ {
		sum[j%lanes] += float64(o.flow[j] * min(o.unit[j], o.toHub+o.onward[j], o.viaOthers+o.delivery[j]))
	}
}

func lower(costs, legs []float64, start float64) {
	done := vectorLower(costs, legs, start)
	plainLower(costs[done:], legs[done:], start)
}

func (o *origin) cost() float64 {
	var sum [lanes]float64
	o.plainSum(&sum, o.vectorSum(&sum))
	return (sum[0] + sum[2]) + (sum[1] + sum[3])
}
