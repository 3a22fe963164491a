package run

import (
	"cmp"
	"math"
	"time"

	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/solver"
)

// stopRules are the rules in force. A count of 0 is no rule.
type stopRules struct {
	timeLimit          time.Duration
	searchTime         time.Duration // the part of timeLimit that is not kept for the alternatives
	generations, stall int
	target, gap        *float64
	byDefault          bool // the job has no rule of its own
	onlyGap            bool
}

// With no rule given, the default search ends after this long, or after this many generations without gain.
const (
	defaultTime  = 60 * time.Second
	defaultStall = 240
)

// searchShare is the part of a time limit that goes to the best plan, where the job asks for alternatives too.
const searchShare = 0.6

func stopRulesOf(s job.Search, maxTime time.Duration) stopRules {
	rules := stopRules{timeLimit: s.TimeLimit, generations: s.Generations, stall: s.StallGenerations, target: s.Target, gap: s.Gap}
	rules.byDefault = !s.HasStopRule()
	s.Gap = nil
	rules.onlyGap = !rules.byDefault && !s.HasStopRule()
	if rules.byDefault {
		rules.timeLimit, rules.stall = defaultTime, defaultStall
		if s.Algorithm != job.IslandSearch {
			rules.generations, rules.stall = s.Thesis.StopRules(s.Algorithm)
		}
	}
	rules.timeLimit = min(cmp.Or(rules.timeLimit, math.MaxInt64), cmp.Or(maxTime, math.MaxInt64))
	rules.searchTime = rules.timeLimit
	if s.Alternatives > 0 {
		rules.searchTime = time.Duration(float64(rules.timeLimit) * searchShare)
	}
	return rules
}

// standing is what the stop rules look at.
type standing struct {
	generations, idle int      // all, and those since the last gain
	objective         *float64 // nil without a feasible plan
	gap               *float64 // nil without a bound
	decided           bool     // nothing is left to find
	boundActive       bool     // there is a bound, and it may rise
	boundClosing      bool     // it rises fast enough to be worth a wait
}

// check returns the rule that is met, or else the generations until one can be.
func (s stopRules) check(now standing) (stop result.Stop, left int) {
	switch {
	case s.target != nil && now.objective != nil && !solver.Below(*s.target, *now.objective):
		return result.Target, 0
	case now.decided:
		return result.Stall, 0
	case s.gap != nil && now.gap != nil && *now.gap <= *s.gap:
		return result.Gap, 0
	}
	left = math.MaxInt32
	if s.generations > 0 {
		if left = s.generations - now.generations; left <= 0 {
			return result.Generations, 0
		}
	}
	if stall := s.stallLimit(now); stall > 0 {
		if left = min(left, stall-now.idle); left <= 0 {
			return result.Stall, 0
		}
	}
	return "", left
}

func (s stopRules) stallLimit(now standing) int {
	switch {
	case s.byDefault && now.boundClosing:
		return 0
	case s.onlyGap && !now.boundActive: // the run would never end
		return defaultStall
	}
	return s.stall
}
