package facilitybound

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/facility/supply"
	"hubd/solver/internal/knapsack"
	"hubd/solver/internal/near"
	"hubd/solver/internal/proof"
)

const (
	packTries     = 500     // of a knapsack of whole demands; beyond them one demand is split
	mostLaneUsage = 1 << 16 // lanes whose use is averaged, so as to branch on them
	undecided     = -1
)

// singleSource is what a relaxation needs where each customer has one site. Once every site is open or closed, the tree
// branches on lanes.
type singleSource struct {
	taken     []int32   // each customer's site in the scope, or undecided
	refused   [][]int32 // the sites that each customer has not
	lanes     int       // the length of the usage of lanes, which has a row for each site that is alive; or 0
	knapsack  proof.Knapsack
	items     []proof.Item
	decisions bool // the scope has any
}

// dropSmallSites removes the lanes from sites that cannot hold a customer's demand.
func (m *model) dropSmallSites(customer int32, links []near.Link) []near.Link {
	p := m.network
	return slices.DeleteFunc(links, func(l near.Link) bool {
		return supply.WholeUnits(p.Sites.Limit(l.Site)) < float64(p.Demand[customer])
	})
}

// enterDecisions takes up the scope's decisions, and returns the length of the usage of lanes.
func (r *relaxation) enterDecisions() int {
	s, customers := &r.single, len(r.demand)
	s.lanes, s.decisions = 0, len(r.scope.Decisions) > 0
	if !r.network.SingleSource || !r.knowsAllLanes || r.scope.Count(proof.Free) > 0 || customers*len(r.alive) > mostLaneUsage {
		return 0
	}
	if s.taken == nil {
		s.taken, s.refused = make([]int32, customers), make([][]int32, customers)
	}
	for j := range s.taken {
		s.taken[j], s.refused[j] = undecided, s.refused[j][:0]
	}
	for _, d := range r.scope.Decisions {
		if d.Taken {
			s.taken[d.Client] = d.Site
		} else {
			s.refused[d.Client] = append(s.refused[d.Client], d.Site)
		}
	}
	s.lanes = customers * len(r.alive)
	return s.lanes
}

// overbooked reports whether the decisions give a site more than it holds.
func (r *relaxation) overbooked() bool {
	if !r.single.decisions {
		return false
	}
	loads := make([]float64, len(r.values))
	for j, site := range r.single.taken {
		if site == undecided {
			continue
		}
		loads[site] += r.demand[j]
		if loads[site] > r.whole(r.network.Sites.Limit(site)) {
			return true
		}
	}
	return false
}

// allows reports whether the decisions leave a lane.
func (s *singleSource) allows(customer, site int32) bool {
	return !s.decisions || s.taken[customer] == site || s.taken[customer] == undecided && !slices.Contains(s.refused[customer], site)
}

// ceilingOf is the most that a customer can offer: what it pays if it is left unserved, or served by a lane not listed.
func (r *relaxation) ceilingOf(customer int32) float64 {
	if r.single.decisions && r.single.taken[customer] != undecided {
		return math.Inf(1)
	}
	return min(r.unserved[customer], r.lists.Beyond[customer])
}

// packWholeDemands packs anew each chosen site that has split a demand, and reports whether a value rose. The values of
// the other sites stay too low, which does no harm while they are not chosen.
func (r *relaxation) packWholeDemands(open []float64, e *solver.Effort) (changed bool) {
	if !r.network.SingleSource {
		return false
	}
	for _, i := range r.alive {
		if k := &r.packings[i]; open[i] > 0 && !k.settled {
			before := r.values[i]
			r.values[i] = r.bestSize(i, func(capacity float64) float64 { return r.single.pack(k, capacity, e) })
			k.settled, changed = true, changed || r.values[i] != before
		}
	}
	return changed
}

// pack fills a capacity with whole demands, and returns their gain.
func (s *singleSource) pack(k *packing, capacity float64, e *solver.Effort) (gain float64) {
	s.items = s.items[:0]
	for _, item := range k.items {
		s.items = append(s.items, proof.Item{Profit: item.Gain * item.Weight, Weight: item.Weight, ID: item.ID})
	}
	gain = s.knapsack.Pack(s.items, capacity, packTries, e)
	k.whole, k.part = 0, 0
	split := none
	for at, item := range s.items {
		k.items[at] = knapsack.Item{Gain: item.Profit / item.Weight, Weight: item.Weight, ID: item.ID}
		if item.Share == 1 {
			k.items[at], k.items[k.whole] = k.items[k.whole], k.items[at]
			k.whole++
		} else if item.Share > 0 {
			split, k.part = item.ID, item.Share*item.Weight
		}
	}
	if at := slices.IndexFunc(k.items, func(item knapsack.Item) bool { return item.ID == split }); at >= 0 {
		k.items[at], k.items[k.whole] = k.items[k.whole], k.items[at]
	}
	return gain
}

const none = int32(-1)

// noteLanes sets how far each lane is used.
func (r *relaxation) noteLanes(usage []float64) {
	clear(usage)
	for at := 0; at < len(r.alive) && len(usage) > 0; at++ {
		row := usage[at*len(r.demand):]
		r.packings[r.alive[at]].each(func(item knapsack.Item, weight float64) { row[item.ID] = weight / item.Weight })
	}
}

// Split implements proof.Relaxation. It takes the lane on which the most demand is in doubt.
func (r *relaxation) Split(usage []float64) (d proof.Decision, doubt float64, ok bool) {
	const sure = 0.01 // where no lane is in doubt, one in use is taken
	s, most := &r.single, -1.0
	for j := int32(0); int(j) < len(r.demand) && s.lanes > 0; j++ {
		r.lookFarther(j, math.Inf(1))
		for _, link := range r.customers[j].links {
			at, _ := slices.BinarySearch(r.alive, link.Site)
			used := usage[len(r.values)+at*len(r.demand)+int(j)]
			unsure := max(0, min(used, 1-used))
			if score := r.demand[j] * (unsure + sure*used); score > most && s.taken[j] == undecided {
				d, doubt, ok, most = proof.Decision{Client: j, Site: link.Site}, unsure, true, score
			}
		}
	}
	return d, doubt, ok
}

// Prefer implements proof.Relaxation.
func (r *relaxation) Prefer(sites []int32, usage []float64) []int32 {
	if r.single.lanes == 0 || len(usage) != len(r.values)+r.single.lanes {
		return nil
	}
	prefer, most := slices.Repeat(sites[:1], len(r.demand)), make([]float64, len(r.demand))
	for at, used := range usage[len(r.values):] {
		if j := at % len(prefer); used > most[j] {
			prefer[j], most[j] = r.alive[at/len(prefer)], used
		}
	}
	return prefer
}
