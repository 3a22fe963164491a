package shipsearch

// bid is a demand that a site could win, and what each unit of it would save.
type bid struct {
	gain   float64
	demand int64
}

// fill gives a capacity to the best bids, which may be split. The price is the gain of the best bid that is not met in
// full, or 0. It reorders the bids, and takes time in proportion to their number.
func fill(bids []bid, capacity int64) (gain float64, load int64, price float64) {
	for len(bids) > 0 {
		pivot := bids[len(bids)/2].gain
		above, below := 0, len(bids) // bids[:above] gain more than the pivot, and bids[below:] less
		var aboveGain float64
		var aboveDemand, equalDemand int64
		for at := 0; at < below; {
			switch b := bids[at]; {
			case b.gain > pivot:
				bids[at], bids[above] = bids[above], b
				aboveGain, aboveDemand = aboveGain+b.gain*float64(b.demand), aboveDemand+b.demand
				above, at = above+1, at+1
			case b.gain < pivot:
				below--
				bids[at], bids[below] = bids[below], b
			default:
				equalDemand, at = equalDemand+b.demand, at+1
			}
		}
		if load+aboveDemand > capacity {
			bids = bids[:above]
			continue
		}
		taken := min(equalDemand, capacity-load-aboveDemand)
		gain, load = gain+aboveGain+pivot*float64(taken), load+aboveDemand+taken
		if taken < equalDemand {
			return gain, load, pivot
		}
		bids = bids[below:]
	}
	return gain, load, 0
}
