package shipsearch

import (
	"math"

	"hubd/solver"
	"hubd/solver/internal/draw"
	"hubd/solver/internal/penalty"
)

const (
	stages = 64 // of falling temperature; a power of two

	// Temperatures, in regrets.
	hottest, coldest = 0.6, 0.1

	// From this stage on the best shipments are kept, and from that one the penalties only rise until some are feasible.
	keepingStage, insistingStage = stages / 4, stages * 3 / 4
)

// policy is that of all penalties, in regrets for a mean demand.
var policy = penalty.Policy{Start: 2, Least: 0.2, Most: 200, Easing: 0.985, Tightening: 1.2, Urgency: 1.5}

// startPenalties sets the penalties to their first prices.
func (s *shipping) startPenalties() {
	var demand int64
	for j := range s.customers {
		demand += int64(s.customers[j].demand)
	}
	scale := s.regret * float64(len(s.customers)) / float64(max(demand, 1))
	s.latePenalty = policy.New(scale)
	for a := range s.depots {
		d := &s.depots[a]
		d.over, d.under = policy.New(scale), policy.New(scale)
		d.setPrices()
	}
}

func (d *depot) setPrices() {
	d.overPrice, d.underPrice = max(d.price, 0)+d.over.Price, max(-d.price, 0)+d.under.Price
}

// adaptPenalties keeps the shipments near the edge of every rule, or with insist drives them inside.
func (s *shipping) adaptPenalties(insist bool) {
	adapt := (*penalty.Penalty).Adapt
	if insist {
		adapt = (*penalty.Penalty).Insist
	}
	for a := range s.depots {
		d := &s.depots[a]
		adapt(&d.over, d.load > d.most)
		adapt(&d.under, d.load < d.least)
		d.setPrices()
	}
	adapt(&s.latePenalty, s.tooLate(s.traffic) > 0)
	s.e.Spent += int64(10 * len(s.depots))
}

// standing is the cost and the excess of some shipments.
type standing struct {
	cost   float64
	excess int64
}

// keepIfBetter notes the shipments if they beat the best so far.
func (s *shipping) keepIfBetter(best *standing) {
	if s.loadExcess > best.excess {
		return
	}
	if excess := s.excess(); excess < best.excess || excess == best.excess && solver.Below(s.cost, best.cost) {
		*best = standing{s.cost, excess}
		for at := range s.lanes {
			s.kept[at] = s.lanes[at].amount
		}
		s.e.Spent += int64(len(s.lanes))
	}
}

// anneal improves the shipments in about so many sweeps over the choices, and ends at the best that it has passed.
// Warmth, from 0 to 1, is how much of them it melts.
func (s *shipping) anneal(sweeps, warmth float64, dice *solver.Effort) {
	if len(s.choices) == 0 {
		return
	}
	s.startPenalties()
	s.kept = sized(s.kept, len(s.lanes))
	best := standing{excess: math.MaxInt64}
	s.keepIfBetter(&best)
	hot := coldest + (hottest-coldest)*warmth
	heat, cooling := hot*s.regret, solver.Cooling(hot, coldest, stages)
	rounds := max(1, int(sweeps*roundsASweep/stages))
	proposals := 1 + int(sweeps*float64(len(s.choices))/float64(stages*rounds))
	for stage := 0; stage < stages && !s.e.Stopped(); stage++ {
		for range rounds {
			for range proposals {
				if _, made := s.propose(heat, dice); made && stage >= keepingStage {
					s.keepIfBetter(&best)
				}
			}
			s.keepIfBetter(&best)
			s.adaptPenalties(stage >= insistingStage && best.excess > 0)
		}
		heat *= cooling
	}
	for at, amount := range s.kept {
		s.add(int32(at), amount-s.lanes[at].amount)
	}
}

// roundsASweep is how often the penalties adapt.
const roundsASweep = 4

// propose draws a move, and makes it if the heat allows. It returns the change in cost and fines.
func (s *shipping) propose(heat float64, dice *solver.Effort) (delta float64, made bool) {
	bits := draw.From(dice)
	to, allowed := s.choices[bits.Intn(len(s.choices))], heat*bits.Tolerance()
	if s.SingleSource {
		return s.proposeChain(to, allowed, bits)
	}
	return s.proposeSplit(to, allowed, bits, dice)
}
