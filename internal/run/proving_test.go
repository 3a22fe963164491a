package run

import (
	"encoding"
	"math"
	"strings"
	"testing"
	"time"

	"hubd/internal/fixture"
	"hubd/internal/generate"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/solver"
)

// scripted is a prover whose bound is a function of the work that it has had, in shares of the best plan's cost.
type scripted struct {
	share func(work int64) float64
	best  solver.Plan
	work  int64
	hints []solver.Plan
}

func (s *scripted) ProverMemory(int) int64 { return 0 }
func (s *scripted) Prover() solver.Prover  { return s }

func (s *scripted) Begin(best solver.Plan, _ int) int {
	s.best = best
	return 1
}

func (s *scripted) Work(_ int, work int64, e *solver.Effort) { e.Spent, s.work = work, s.work+work }
func (s *scripted) End() solver.Proof {
	return solver.Proof{Bound: s.share(s.work) * s.best.Cost, Hints: s.hints}
}
func (s *scripted) Snapshot() encoding.BinaryMarshaler { return time.Time{} }
func (s *scripted) Restore([]byte) error               { return nil }

func solveWith(t *testing.T, prover *scripted, keys string) (result.Result, int64) {
	r := prepared(t, request(t, generate.Hub(6, 1), "", "[islands]\ncount = 2\n[search]\n"+keys), func(j *job.Job) { j.Provable = prover })
	searchWork := 2 * r.model.Quota()
	found := fixture.Must(r.conclude(t.Context(), fixture.Must(r.search(t.Context()))))
	return fixture.Must(found.Describe("test", r.Spec, r.job)).Result, searchWork * int64(found.Search.Generations)
}

func constant(share float64) *scripted { return &scripted{share: func(int64) float64 { return share }} }

func TestBoundStopsTheRun(t *testing.T) {
	for _, c := range []struct {
		share float64
		keys  string
		stop  result.Stop
	}{{1, "time_limit = '1h'", result.Stall}, {1, "gap = 5", result.Stall}, {0.96, "gap = 5", result.Gap}, {0.94, "gap = 5\ngenerations = 20", result.Generations}} {
		r, _ := solveWith(t, constant(c.share), c.keys)
		if r.Search.StoppedBy != c.stop || r.Optimal != (c.share == 1) || !fixture.Close(*r.GapPercent, 100-100*c.share) || !fixture.Close(*r.Bound, c.share**r.Cost) {
			t.Errorf("%q with a bound of %v gives %+v, a gap of %v and optimal %v", c.keys, c.share, r.Search, *r.GapPercent, r.Optimal)
		}
	}
}

func TestBoundGetsTheWorkOnlyWhileItRisesAndThePlanDoesNot(t *testing.T) {
	rising := func() *scripted {
		return &scripted{share: func(work int64) float64 { return 1 - 1e3/math.Sqrt(1e6+float64(work)) }}
	}
	for name, c := range map[string]struct {
		prover      *scripted
		keys        string
		least, most float64
	}{
		"early":  {rising(), "generations = 16", 0.01, 0.1},
		"rising": {rising(), "generations = 200", 0.7, 6},
	} {
		_, searchWork := solveWith(t, c.prover, c.keys)
		if share := float64(c.prover.work-firstWork) / float64(searchWork); share < c.least || share > c.most {
			t.Errorf("%s: the bound has had %v of the search's work", name, share)
		}
	}
	// It takes one doubling of the first round's work to see that a bound is flat.
	flat := constant(0.8)
	r, searchWork := solveWith(t, flat, "")
	if r.Search.StoppedBy != result.Stall || r.Search.Generations > 2*defaultStall || flat.work > 4*firstWork+searchWork/10 {
		t.Errorf("with no stop rule, a flat bound has had %d of work, and the run ends with %+v", flat.work, r.Search)
	}
}

func TestFaultOfTheBoundCostsTheBoundAndNotTheJob(t *testing.T) {
	for want, prover := range map[string]*scripted{"contradicts the bound": constant(1.01), "panic: broken": {share: func(int64) float64 { panic("broken") }}} {
		r, _ := solveWith(t, prover, "generations = 12")
		if r.Status != result.Solved || r.Bound != nil || r.Optimal || !strings.Contains(strings.Join(r.Warnings, ""), want) {
			t.Errorf("got %s with the bound %v and the warnings %q", r.Status, r.Bound, r.Warnings)
		}
	}
}
