package run

import (
	"fmt"
	"slices"
	"testing"

	"hubd/internal/fixture"
	"hubd/internal/input"
	"hubd/internal/output/result"
	"hubd/islands"
	"hubd/solver"
)

func TestAlternativesAreTheNextBestSetsOfSites(t *testing.T) {
	pool := fixture.Must(islands.NewPool(2))
	defer pool.Close()
	for kind, generate := range fixture.Kinds {
		compared := 0
		for seed := range fixture.Rounds(2, 40) {
			random, size := fixture.Random(seed), 5
			rules := slices.DeleteFunc(fixture.Mix(random, fixture.Rules[kind]), func(rule string) bool { return rule == "transfers" || rule == "direct" })
			if kind == "facility" {
				size = 6
			}
			p := fixture.AddRules(random, generate(random, size), rules[:len(rules)*(seed%2)]...)
			want := fixture.Ranked(p)
			if len(want) == 0 {
				continue
			}
			want = want[:min(len(want), 4)]
			k := &ranking{problem: p.(solver.Restrictable), seed: 1, pool: pool}
			got := fixture.Must(k.rank(t.Context(), region{rules: withChoiceOf(*fixture.Sites(p), fixture.Must(p.Model(t.Context()))), best: want[0]}, 4))
			if !slices.EqualFunc(got, want, func(a, b solver.Plan) bool {
				return fixture.Close(a.Cost, b.Cost) && fixture.Close(a.Longest, b.Longest)
			}) {
				t.Errorf("%s, seed %d, %v: got %v, want %v", kind, seed, rules, got, want)
			}
			compared += len(want) - 1
		}
		if compared < 3 {
			t.Errorf("%s: only %d runner-up plans were compared", kind, compared)
		}
	}
}

func TestEachAlternativeIsAPlanThatCheckTakes(t *testing.T) {
	for model, files := range everyModel() {
		r := request(t, files, "", "[search]\ngenerations = 4\nalternatives = 2")
		o := fixture.Must(Solve(t.Context(), r))
		sets, before := map[string]bool{fmt.Sprint(o.Result.OpenNames()): true}, *o.Result.Cost
		for at, row := range o.Result.Alternatives {
			own := fixture.Must(o.Alternatives[at]()).Result
			checked := fixture.Must(Check(t.Context(), r, "plan", input.Bundle{"plan": fixture.Must(own.JSON())})).Result
			if checked.Status != result.Solved || *checked.Cost != row.Cost || solver.Below(row.Cost, before) {
				t.Errorf("%s: after %v comes %v, which checks as %s at %v", model, before, row.Cost, checked.Status, *checked.Cost)
			}
			sets[fmt.Sprint(own.OpenNames())], before = true, row.Cost
		}
		if len(sets) != 3 {
			t.Errorf("%s: the sets of sites are %v", model, sets)
		}
	}
}
