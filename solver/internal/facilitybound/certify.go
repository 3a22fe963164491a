package facilitybound

import (
	"cmp"
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/proof"
)

// Certify implements proof.Relaxation. It reads the model's tables and the scope, and nothing that Evaluate keeps.
//
// A plan's cost is at least the sum of the prices of all demand, plus for each open site its cost less what its customers
// offer above their unit costs. That holds for any price up to what a unit costs if it is left unserved or takes a lane
// that is not listed.
func (r *relaxation) Certify(multipliers []float64, e *solver.Effort) proof.Certificate {
	return r.certify(r.scope, multipliers, e)
}

func (m *model) certify(s *proof.Scope, multipliers []float64, e *solver.Effort) proof.Certificate {
	c := proof.Certificate{Values: make([]float64, len(m.sizes))}
	decisions := make(map[int32][]proof.Decision)
	for _, d := range s.Decisions {
		decisions[d.Client] = append(decisions[d.Client], d)
	}
	items := make([][]proof.Item, len(m.sizes))
	for j, demand := range m.demand {
		own := decisions[int32(j)]
		price := min(multipliers[j], m.lists.Beyond[j])
		if !slices.ContainsFunc(own, func(d proof.Decision) bool { return d.Taken }) {
			price = min(price, m.unserved[j])
		}
		c.Base, c.Size = c.Base+demand*price, c.Size+2*demand*math.Abs(price)
		for _, link := range m.lists.Links[j] {
			if link.Unit >= price && m.clients == nil {
				break
			}
			e.Spent += 4
			if s.Sites[link.Site] != proof.Closed && !slices.ContainsFunc(own, func(d proof.Decision) bool { return d.Taken != (d.Site == link.Site) }) {
				profit := demand * (price - link.Unit - m.lateCharge(multipliers, link.Site, int32(j)))
				items[link.Site] = append(items[link.Site], proof.Item{Profit: profit, Weight: demand})
				e.Spent += 40
			}
		}
	}
	if len(multipliers) > len(m.demand) {
		refund := max(0, multipliers[len(m.demand)]) * m.lateAllowed()
		c.Base, c.Size = c.Base-refund, c.Size+refund
	}
	for i := 0; i < len(items) && !e.Stopped(); i++ {
		if s.Sites[i] != proof.Closed {
			c.Values[i] = m.certifySite(int32(i), items[i], e)
		}
	}
	return c
}

// certifySite is at most a site's cost less the profit of any customers that it can have.
func (m *model) certifySite(site int32, items []proof.Item, e *solver.Effort) float64 {
	var gainful, losses []proof.Item
	lack, tries := m.leastLoad(site), 0
	for _, item := range items {
		if item.Profit > 0 {
			gainful, lack = append(gainful, item), lack-item.Weight
		} else {
			losses = append(losses, item)
		}
	}
	if m.network.SingleSource {
		tries = packTries
	}
	value := math.Inf(1)
	for _, s := range m.sizes[site] {
		value = min(value, s.cost-proof.CertifyPacking(gainful, s.capacity, tries, e).Most)
	}
	if m.clients == nil || lack <= 0 {
		return value
	}
	return value + leastLoss(losses, lack, e)
}

// leastLoss is the least that a site loses by taking that much more from the items, or +Inf where they are too few.
func leastLoss(items []proof.Item, lack float64, e *solver.Effort) (loss float64) {
	slices.SortFunc(items, func(a, b proof.Item) int { return cmp.Compare(b.Profit/b.Weight, a.Profit/a.Weight) })
	e.Spent += 100 * int64(len(items))
	for _, item := range items {
		taken := min(lack, item.Weight)
		loss, lack = loss-item.Profit*taken/item.Weight, lack-taken
	}
	if lack > 0 {
		return math.Inf(1)
	}
	return loss
}
