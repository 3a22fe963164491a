package penalty

import "testing"

func TestPriceFollowsTheRuleWithinItsRange(t *testing.T) {
	policy := Policy{Start: 1, Least: 0.25, Most: 4, Easing: 0.5, Tightening: 2, Urgency: 8}
	p := policy.New(10)
	for at, step := range []struct {
		change func(broken bool)
		broken bool
		times  int
		want   float64
	}{
		{p.Adapt, true, 1, 20}, {p.Adapt, true, 9, 40}, {p.Adapt, false, 1, 20}, {p.Adapt, false, 9, 2.5},
		{p.Insist, true, 2, 160}, {p.Insist, false, 1, 160}, {p.Insist, true, 999, 10 * highest},
	} {
		for range step.times {
			step.change(step.broken)
		}
		if p.Price != step.want {
			t.Errorf("step %d: the price is %v, want %v", at, p.Price, step.want)
		}
	}
}
