package hubsearch

import (
	"cmp"
	"slices"

	"hubd/solver"
)

// Complete places the heaviest node first, each at the hub with the cheapest allowed access link that has room for it.
func (w *worker) Complete(sites, prefer []int32, e *solver.Effort) solver.Plan {
	w.use(e)
	d := &w.draft
	d.hubs = append(d.hubs[:0], sites...)
	for i := range d.hubOf {
		d.hubOf[i] = -1
	}
	load := make(map[int32]float64, len(sites))
	members := make(map[int32][]int32, len(sites))
	place := func(i, k int32, added float64) {
		d.hubOf[i] = k
		if w.limited {
			load[k] += added
			members[k] = append(members[k], i)
		}
	}
	adds := func(i, k int32) float64 {
		added := w.weight[i]
		if w.shared > 0 {
			flows := w.flow[int(i)*w.n:]
			for _, j := range members[k] {
				added -= flows[j].Out + flows[j].In
			}
		}
		return added
	}
	for _, k := range sites {
		place(k, k, w.weight[k])
	}
	order := slices.Clone(sites)
	for _, i := range w.heaviestFirst {
		if d.isHub(i) {
			continue
		}
		k := int32(-1)
		if prefer != nil && d.isHub(prefer[i]) && !w.breaks(i, prefer[i]) {
			k = prefer[i]
		} else {
			k = d.bestHub(i)
		}
		added := adds(i, k)
		if load[k]+added > w.room[k] {
			slices.SortFunc(order, func(k, l int32) int {
				return cmp.Or(cmp.Compare(w.rankedCost(i, k), w.rankedCost(i, l)), cmp.Compare(k, l))
			})
			for _, l := range order {
				if more := adds(i, l); load[l]+more <= w.room[l] && !w.breaks(i, l) {
					k, added = l, more
					break
				}
			}
		}
		place(i, k, added)
	}
	w.begin(d.hubOf, sharp)
	w.fillHubs()
	return w.plan()
}
