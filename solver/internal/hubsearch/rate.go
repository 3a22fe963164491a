package hubsearch

import (
	"math"
	"slices"

	"hubd/solver"
)

// A set of hubs is rated by a smooth cost: a ramp for the links, and a fixed, blurred penalty on the loads. The true cost
// would favour the parent, whose links and hubs are already filled to the brim; and a smooth one is minimised quickly.

const (
	ratingPrice = 3 // of a unit of excess well beyond the blur, in mean costs of a unit of flow

	// The range of the blur's width, and where below a capacity it starts, in mean loads of a hub. It varies, so that no
	// set of hubs is always misjudged.
	narrowestRating, widestRating = 0.04, 0.12
	ratingOnset                   = 0.15 // as a share of the width

	ratedClusters = 8    // the size of a draft's region
	ratedLightest = 0.46 // nodes below this share of the mean weight stay at their nearest hub

	// A draft that comes within this share of a cluster's cost of its parent gets a second, longer look.
	secondLookMargin = 0.15

	furtherMutation = 0.15 // the chance that a mutation is followed by another
	overloadedShare = 0.05 // of all traffic: with more excess than this, a mutation is likely to open a hub
)

// look is one round of a rating.
type look struct{ sweeps, hot float64 }

var firstLook, secondLook = look{sweeps: 3, hot: 0.01}, look{sweeps: 10, hot: 0.03}

// rating is the penalty by which the drafts of one child are compared.
type rating struct {
	price, lanePrice float64
	blur             blur
}

// rated is an assignment and its smooth cost. The figures of its plan mean nothing.
type rated struct {
	solver.Plan
	score float64
}

// startRating sets the ramp, and scales the rating to the working solution.
func (w *worker) startRating() {
	w.setSteepness(ramp)
	width := (narrowestRating + widestRating - narrowestRating*w.e.Float()) * w.meanLoad()
	w.rating = rating{price: ratingPrice * w.unitCost, lanePrice: w.lanePenalty.Price, blur: newBlur(width)}
	w.rating.blur.shift = (1 - ratingOnset) * w.rating.blur.width
}

// smoothCost puts the rating's penalties in force, and returns the cost with them.
func (w *worker) smoothCost() float64 {
	w.blur, w.lanePenalty.Price = w.rating.blur, w.rating.lanePrice
	for a := range w.penalties {
		w.penalties[a].over.Price, w.penalties[a].under.Price = w.rating.price, w.rating.price
	}
	return w.penalised()
}

// rate lowers the smooth cost of the region, and returns it. The hubs of some clusters may move.
func (w *worker) rate(l look, clusters []int32) float64 {
	const stages, cooling = 3, 1.0 / 3
	w.smoothCost()
	heat := l.hot * w.cost / float64(w.n)
	w.recentre(clusters, 0)
	w.survey(heat, ratedLightest)
	for stage := 0; stage < stages && !w.e.Stopped(); stage++ {
		w.trade(int(l.sweeps*w.sweep()/stages), heat)
		heat *= cooling
	}
	w.recentre(clusters, 0)
	return w.penalised()
}

// rateDraft stands on the draft, as a child, and gives it a first look.
func (w *worker) rateDraft() float64 {
	w.beginChild(w.draft.hubOf, ramp, ratedClusters)
	return w.rate(look{firstLook.sweeps, firstLook.hot}, w.focus.changed())
}

// relax rates the whole focus, and stands on the outcome.
func (w *worker) relax() rated {
	score := w.rate(secondLook, w.focus.clusters)
	relaxed := rated{w.plan(), score}
	w.begin(relaxed.Genes, ramp)
	return relaxed
}

// searchHubs mutates the plan that the worker stands on for some work, and goes on from each draft that is better.
// It returns the best draft whose hubs are not those to avoid; its score is infinite if there was none.
func (w *worker) searchHubs(from rated, avoid []int32, work int64) rated {
	best := from
	if slices.Equal(from.Sites, avoid) {
		best.score = math.Inf(1)
	}
	for end := w.e.Spent + work; w.e.Spent < end && !w.e.Stopped() && !w.sites.Fixed(); {
		w.draft.CopyOf(from.Plan)
		w.draft.Mutate(from.Excess > overloadedShare*w.total)
		for w.e.Chance(furtherMutation) {
			w.draft.Mutate(false)
		}
		score := w.rateDraft()
		if w.hasHubs(from.Sites) {
			continue
		}
		if score < from.score*(1+secondLookMargin/float64(w.p)) {
			score = w.rate(look{secondLook.sweeps, secondLook.hot}, w.focus.clusters)
		}
		if score < best.score && !w.hasHubs(avoid) {
			best = rated{w.plan(), score}
		}
		if score < from.score {
			from = rated{w.plan(), score}
			w.begin(from.Genes, ramp)
		}
	}
	return best
}

func (s *state) hasHubs(hubs []int32) bool {
	return s.p == len(hubs) && !slices.ContainsFunc(hubs, func(k int32) bool { return !s.isHub(k) })
}
