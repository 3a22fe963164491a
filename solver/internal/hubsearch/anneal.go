package hubsearch

import (
	"hubd/solver"
	"hubd/solver/internal/draw"
	"hubd/solver/internal/penalty"
)

// schedule is one run of annealing.
type schedule struct {
	stages    int     // a power of two
	surveys   int     // how often the border is drawn and the hubs may move; it divides stages
	sweeps    float64 // proposals for each option, over all stages
	hot       float64 // the first temperature, in units of the cost for each node
	soft      float64 // the steepness of the stairs at first,
	hard      float64 // and towards which it rises,
	sharpFrom int     // until this stage, the first with the true cost
	leeway    float64 // the share by which a hub may be overloaded at first, before its penalty rises
	lightest  float64 // nodes below this share of the mean weight sleep at first
	pinned    bool    // the hubs move only at the end
	bar       float64 // if above 0, the run gives up half-way where the cost is above it
}

const (
	cold      = 0.005
	sweepWork = 0.07 // the most that a sweep may take, in generations

)

// overloadPolicy moves a cluster's penalty after each batch of proposals. Its scale is the mean cost of a unit of flow.
var overloadPolicy = penalty.Policy{Start: 0.85, Least: 0.12, Most: 20, Easing: 0.95, Tightening: 1.2, Urgency: 1.5}

// anneal improves the clusters in focus by shifts, swaps and moves of their hubs. In the sharp stages it notes the
// best solution that it passes. It reports false if it gave up.
func (w *worker) anneal(s schedule) bool {
	heat, cooling := s.hot*w.cost/float64(w.n), solver.Cooling(s.hot, cold, s.stages)
	steepness, hardening := s.soft, solver.Cooling(s.soft, s.hard, s.stages)
	for stage := 0; stage < s.stages && !w.e.Stopped(); stage++ {
		if stage >= s.sharpFrom {
			steepness = sharp
		}
		w.setSteepness(steepness)
		w.note()
		if stage == s.stages/2 && s.bar > 0 && w.cost+w.basePenalty*w.excess/2 > s.bar {
			w.e.Spent += int64(2 * w.wake())
			return false
		}
		left := 1 - float64(stage)/float64(s.stages)
		if stage%(s.stages/s.surveys) == 0 {
			if !s.pinned {
				w.recentre(heat)
			}
			w.survey(heat, s.lightest*(left-0.12)*(left-0.12))
		}
		desperate := stage >= s.stages*3/4 && w.record.excess > 0
		sweep := min(float64(len(w.border.draws)), sweepWork*float64(w.Quota())/float64(w.pricingWork()))
		proposals := int(s.sweeps*sweep) / s.stages
		for batch := max(min(len(w.border.draws)/4, proposals/8), 32); proposals > 0 && !w.e.Stopped(); proposals -= batch {
			w.trade(min(batch, proposals), heat)
			w.adaptPenalties(s.leeway*max(0, left-0.4), desperate)
		}
		heat, steepness = heat*cooling, steepness*hardening
	}
	w.recentre(0)
	return true
}

func (w *worker) setSteepness(steepness float64) {
	if w.perModule > 0 && w.stairs.steepness != steepness {
		w.shape(steepness)
		w.reprice()
		w.e.Spent += int64(2*w.n + 3*w.p*w.p)
	}
}

// adaptPenalties keeps each cluster in focus near the edge of its capacity, or up to a share leeway above it.
func (w *worker) adaptPenalties(leeway float64, desperate bool) {
	if !w.limited {
		return
	}
	for _, a := range w.border.focus {
		if broken := w.load[a] > w.room[w.hub[a]]*(1+leeway); desperate {
			w.penalties[a].Insist(broken)
		} else {
			w.penalties[a].Adapt(broken)
		}
	}
}

// trade proposes shifts and swaps along the border, and makes those that the heat allows.
func (w *worker) trade(proposals int, heat float64) {
	var t trade
	options, priced, made := w.border.draws, 0, 0
	for range proposals {
		random := draw.From(w.e)
		o := options[random.Intn(len(options))]
		i, j, a := o.node, w.nobody(), w.of[o.node]
		if a == o.cluster || w.hub[a] == i {
			continue
		}
		temper := w.temper[i]
		if random.Chance(5, 8) {
			partners := w.border.between(a, o.cluster)
			at := random.Intn(len(partners))
			for range min(len(partners), 3) {
				if k := partners[at]; w.of[k] == o.cluster && w.hub[o.cluster] != k {
					j, temper = k, larger(temper, w.temper[k])
					break
				}
				if at++; at == len(partners) {
					at = 0
				}
			}
		}
		w.propose(&t, i, j, o.cluster)
		allowed, apart := heat*temper*random.Tolerance()-t.fine, *w.cell(a, lengthOut, o.cluster)
		if hope := w.border.hope[i] + w.border.hope[j] + 0.4*w.haulRate*(w.weight[i]+w.weight[j])*apart; t.access-hope > allowed {
			continue // the backbone is not likely to make up for it
		}
		delta := t.access + w.backboneDelta(&t)
		priced++
		if delta < allowed {
			w.applyTrade(&t, delta)
			w.note()
			made++
		}
	}
	w.e.Spent += int64(12*proposals + priced*(w.pricingWork()-8) + made*w.applyingWork())
}

func (w *worker) pricingWork() int {
	if w.modular && w.perModule == 0 {
		return 25 + 8*w.p
	}
	return 25 + w.p/2
}

func (w *worker) applyingWork() int { return 40 + 8*w.p + 3*len(w.awake) }
