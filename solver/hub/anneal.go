package hub

import (
	"hubd/solver"
)

// schedule is one run of annealing. Temperatures are in units of the cost for each node.
type schedule struct {
	stages           int     // a power of two
	sweeps           float64 // proposals for each option, over all stages
	hot, cold        float64
	soft, hard       float64 // the steepness of the steps at first, and at the last stage before they turn sharp
	leeway, lightest float64
	bar              float64 // if above 0, the annealing gives up half-way where the cost is above it
	pinned           bool    // the hubs move only at the end
	sharpFrom        int     // the first stage with the true cost
	surveys          int     // how often the border is drawn
}

// anneal improves the clusters in focus by shifts, swaps and moves of their hubs. In the sharp stages it notes the
// best solution that it passes.
func (w *worker) anneal(plan schedule) bool {
	unit := w.cost / float64(w.n)
	heat, cooling := plan.hot*unit, solver.Cooling(plan.hot, plan.cold, plan.stages)
	steepness, hardening := plan.soft, solver.Cooling(plan.soft, plan.hard, plan.stages)
	for stage := 0; stage < plan.stages && !w.e.Stopped(); stage++ {
		if stage >= plan.sharpFrom || w.perModule == 0 {
			steepness = sharp
		}
		w.setSteepness(steepness)
		w.note()
		if stage == plan.stages/2 && plan.bar > 0 && w.cost+w.basePenalty*w.excess/2 > plan.bar {
			w.e.Spent += int64(2 * w.wake())
			return false
		}
		left := 1 - float64(stage)/float64(plan.stages)
		if stage%(plan.stages/plan.surveys) == 0 {
			if !plan.pinned {
				w.recentre(heat)
			}
			w.survey(heat, plan.lightest*max(0, left-K.LightEnd)*(left-K.LightEnd))
		}
		desperate := stage >= plan.stages*3/4 && w.record.excess > 0
		proposals := int(plan.sweeps*float64(len(w.border.draws))) / plan.stages
		proposals = min(proposals, int(plan.sweeps*K.Budget*float64(w.Quota()))/plan.stages/w.pricingWork())
		for batch := max(min(int(K.Batch*float64(len(w.border.draws))), proposals/8), 32); proposals > 0 && !w.e.Stopped(); proposals -= batch {
			w.trade(min(batch, proposals), heat)
			w.adaptPenalties(plan.leeway*max(0, left-K.LeewayEnd), desperate)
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
		switch penalty := &w.penalties[a]; {
		case w.load[a] <= w.room[w.hub[a]]*(1+leeway):
			if !desperate {
				*penalty = max(*penalty*K.Ease, w.basePenalty*K.Floor)
			}
		case desperate:
			*penalty = min(*penalty*K.Desperate, w.basePenalty*1e9)
		default:
			*penalty = min(*penalty*K.Tighten, w.basePenalty*K.Ceil)
		}
	}
}

// trade proposes shifts and swaps along the border, and makes those that the heat allows.
func (w *worker) trade(proposals int, heat float64) {
	var t trade
	options, priced, made := w.border.draws, 0, 0
	for range proposals {
		bits := w.e.Bits()
		o := options[(bits>>32)*uint64(len(options))>>32]
		i, j, a := o.node, w.nobody(), w.of[o.node]
		if a == o.cluster || w.hub[a] == i {
			continue
		}
		temper := w.temper[i]
		if bits>>10&7 < uint64(K.Swap) {
			partners := w.border.between(a, o.cluster)
			at := int(bits >> 16 & 0xffff * uint64(len(partners)) >> 16)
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
		allowed, hope := heat*temper*solver.Tolerance(bits)-t.fine, w.border.hope[i]+w.border.hope[j]
		if t.access-allowed > hope+K.HopeHaul*w.haulRate*(w.weight[i]+w.weight[j])**w.cell(a, lengthOut, o.cluster) {
			continue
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
