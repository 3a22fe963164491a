package facilitybound

import (
	"bytes"
	"encoding"
	"encoding/gob"
	"fmt"
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/facility/supply"
	"hubd/solver/internal/proof"
	"hubd/solver/link"
)

const (
	firstPatience, patienceGrowth = 2e7, 4 // the work for which a limit is tried, in the first pass and in each next

	closeEnough, mostLimits = 1e-3, 20 // a pass ends once it has found the threshold within that share, or tried that many
)

// timeProver bounds the longest trip by thresholds. If no plan keeps a strict max_time, then every plan has a longer trip.
// A tree shows that, by proving that the limit needs more sites than may be open, or cannot be kept at all.
//
// Each pass tries the limit just below the best plan's longest trip, and then bisects. A limit that takes too much work is
// given up until the next pass, which has more patience.
type timeProver struct {
	thresholds
	network *supply.Network
	tree    *proof.Tree // of the Limit; nil between two limits
	spent   []int64     // by each strand in this round
}

type thresholds struct {
	Proved   float64 // no plan keeps this limit; +Inf where there is no plan at all
	Top      float64 // the first limit of this pass
	GivenUp  float64 // the least limit that this pass has failed on
	Limit    float64 // that is being tried
	Spent    int64   // on it
	Patience int64
	Tried    int  // limits in this pass
	Cut      bool // this pass has given up on a limit for lack of patience
	Done     bool // a pass has ended without that
}

func newTimeProver(p *supply.Network) *timeProver {
	return &timeProver{network: p, thresholds: thresholds{Top: -1, Patience: firstPatience}}
}

// Begin implements solver.Prover.
func (t *timeProver) Begin(best solver.Plan, most int) int {
	top := math.MaxFloat64 // no limit
	if best.Feasible() {
		top = best.Longest * (1 - solver.ProofTolerance/2)
	}
	if top < t.Top || t.Top < 0 {
		t.Top, t.GivenUp, t.Done = top, min(top, t.GivenUp), false
		if t.tree == nil || t.Limit >= top {
			t.beginPass()
		} else {
			t.Cut = true // so that the new top gets its pass
		}
	}
	strands := 1
	if t.tree != nil {
		strands = t.tree.Begin(solver.Plan{}, most)
	}
	t.spent = make([]int64, strands)
	return strands
}

func (t *timeProver) beginPass() {
	t.GivenUp, t.Tried, t.Cut, t.tree = t.Top, 0, false, nil
	t.Done = t.Top <= t.Proved
	if !t.Done {
		t.try(t.Top)
	}
}

func (t *timeProver) try(limit float64) {
	t.Limit, t.Spent, t.Tried, t.tree = limit, 0, t.Tried+1, proof.New(newSiteCount(t.network, limit))
}

// Work implements solver.Prover.
func (t *timeProver) Work(strand int, work int64, e *solver.Effort) {
	if before := e.Spent; t.tree != nil {
		t.tree.Work(strand, work, e)
		t.spent[strand] = e.Spent - before
	}
}

// End implements solver.Prover.
func (t *timeProver) End() (p solver.Proof) {
	if t.tree != nil {
		for _, spent := range t.spent {
			t.Spent += spent
		}
		outcome := t.tree.End()
		outcome.Exhausted = outcome.Exhausted || !math.IsInf(t.tree.Floor, 1) // it has met sites that it cannot rule out
		if outcome.Exhausted || t.Spent >= t.Patience {
			t.conclude(outcome)
		}
		for _, hint := range outcome.Hints {
			if t.network.Sites.Check(hint.Sites) == nil {
				p.Hints = append(p.Hints, hint)
			}
		}
	}
	p.Bound, p.Exhausted = t.Proved, t.Done
	return p
}

// conclude takes the outcome of a limit, and chooses the next.
func (t *timeProver) conclude(outcome solver.Proof) {
	switch {
	case !math.IsInf(outcome.Bound, 1):
		t.GivenUp, t.Cut = t.Limit, t.Cut || !outcome.Exhausted
	case t.Limit == math.MaxFloat64:
		t.Proved = math.Inf(1)
	default:
		t.Proved = t.Limit
	}
	if t.GivenUp == math.MaxFloat64 {
		t.GivenUp = solver.Time(t.network.Span(), t.network.Speed)
	}
	switch {
	case t.Proved < t.GivenUp*(1-closeEnough) && t.Tried < mostLimits:
		t.try((t.Proved + t.GivenUp) / 2)
	case t.Cut:
		t.Patience = min(t.Patience*patienceGrowth, math.MaxInt64/patienceGrowth)
		t.beginPass()
	default:
		t.tree, t.Done = nil, true
	}
}

// siteCount is the model whose cost is the number of open sites, under a limit on the time of a trip. It counts a plan
// with too many of them as none.
type siteCount struct {
	model
	most int
}

func newSiteCount(p *supply.Network, limit float64) *siteCount {
	q, sites := *p, len(p.Sites.Names)
	q.Rate, q.Fleet, q.Service = 0, link.Fleet{}, solver.Service{MaxTime: limit}
	if p.Service.Strict() {
		q.Service.MaxTime = min(limit, p.Service.MaxTime)
	}
	if p.UnservedCost != nil {
		q.UnservedCost = new(0.0)
	}
	q.Sites.Cost, q.Sites.Capacity = slices.Repeat([]float64{1}, sites), make([]float64, sites)
	for i := range int32(sites) {
		q.Sites.Capacity[i] = p.Sites.Limit(i)
	}
	q.Sites.Sizes, q.Sites.Handling, q.Sites.Min, q.Sites.Max = nil, nil, 1, sites
	return &siteCount{model{network: &q}, p.Sites.Max}
}

// Rules implements proof.Model.
func (c *siteCount) Rules() proof.Rules {
	rules := c.rules
	rules.Ceiling, rules.Grain = float64(c.most), 1
	return rules
}

// timeSnapshot is a timeProver between two rounds.
type timeSnapshot struct {
	thresholds
	tree encoding.BinaryMarshaler
}

type storedThresholds struct {
	State thresholds
	Tree  []byte
}

// Snapshot implements solver.Prover.
func (t *timeProver) Snapshot() encoding.BinaryMarshaler {
	s := timeSnapshot{thresholds: t.thresholds}
	if t.tree != nil {
		s.tree = t.tree.Snapshot()
	}
	return s
}

// MarshalBinary implements encoding.BinaryMarshaler.
func (s timeSnapshot) MarshalBinary() (_ []byte, err error) {
	stored := storedThresholds{State: s.thresholds}
	if s.tree != nil {
		if stored.Tree, err = s.tree.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	var data bytes.Buffer
	err = gob.NewEncoder(&data).Encode(stored)
	return data.Bytes(), err
}

// Restore implements solver.Prover.
func (t *timeProver) Restore(data []byte) error {
	var stored storedThresholds
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&stored); err != nil {
		return fmt.Errorf("the state of the bound cannot be read: %w", err)
	}
	var tree *proof.Tree
	if stored.Tree != nil {
		tree = proof.New(newSiteCount(t.network, stored.State.Limit))
		if err := tree.Restore(stored.Tree); err != nil {
			return err
		}
	}
	t.thresholds, t.tree = stored.State, tree
	return nil
}
