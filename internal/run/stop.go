package run

import (
	"math"
	"time"

	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/solver"
)

// stopRules are the rules in force. A count of 0 is no rule.
type stopRules struct {
	timeLimit          time.Duration
	generations, stall int
	target             *float64
}

// With no rule given, the default search ends after this long, or after this many generations without gain.
const (
	defaultTime  = 60 * time.Second
	defaultStall = 240
)

func stopRulesOf(s job.Search, maxTime time.Duration) stopRules {
	rules := stopRules{s.TimeLimit, s.Generations, s.StallGenerations, s.Target}
	if !s.HasStopRule() {
		if rules.timeLimit, rules.stall = defaultTime, defaultStall; s.Algorithm != job.IslandSearch {
			rules.generations, rules.stall = s.Thesis.StopRules(s.Algorithm)
		}
	}
	if rules.timeLimit == 0 {
		rules.timeLimit = math.MaxInt64
	}
	if maxTime > 0 {
		rules.timeLimit = min(rules.timeLimit, maxTime)
	}
	return rules
}

// check returns the rule that is met, or else the generations until one can be.
func (s stopRules) check(generations, improvedAt int, best solver.Plan) (stop result.Stop, left int) {
	if s.target != nil && best.Feasible() && best.Cost <= *s.target*(1+1e-12) {
		return result.Target, 0
	}
	left = math.MaxInt32
	if s.generations > 0 {
		if left = s.generations - generations; left <= 0 {
			return result.Generations, 0
		}
	}
	if s.stall > 0 {
		if left = min(left, improvedAt+s.stall-generations); left <= 0 {
			return result.Stall, 0
		}
	}
	return "", left
}
