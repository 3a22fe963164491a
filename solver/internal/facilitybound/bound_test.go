package facilitybound_test

import (
	"testing"

	"hubd/internal/fixture"
	"hubd/solver/facility"
	"hubd/solver/internal/facilitybound"
)

func TestBoundNeverPassesEnumeration(t *testing.T) {
	var proved, jobs [2]int // where every set of sites can be priced exactly, and elsewhere
	for seed := range fixture.Rounds(300, 5000) {
		r := fixture.Random(seed)
		p := fixture.Facility(r, 1+r.IntN(4), 1+r.IntN(3), 3)
		mix := fixture.Mix(r, fixture.Rules["facility"])
		p = fixture.AddRules(r, p, mix...).(*facility.Problem)
		kind := 1
		if facilitybound.Linear(p.Data()) || p.SingleSource && !p.Service.Any() {
			kind = 0
		}
		jobs[kind]++
		if fixture.CheckProver(t, p, seed) {
			proved[kind]++
		} else if kind == 0 && p.Impossible() == "" {
			t.Errorf("seed %d, with %v: no proof", seed, mix)
		}
	}
	t.Log(proved, jobs)
	if proved[1] < jobs[1]/2 {
		t.Errorf("only %d of %d other jobs are proved", proved[1], jobs[1])
	}
}
