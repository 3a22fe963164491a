package thesis

import (
	"math"
	"slices"

	"hubd/solver"
)

// individual has a gene for each site, 1 where it is open, and then one for each client: the site that it prefers.
type individual struct {
	Genes []int32 `json:"genes"`
	fitness
}

// fitness is the figures of an individual's plan.
type fitness struct {
	Cost    float64 `json:"cost"`
	Excess  float64 `json:"excess"`
	Longest float64 `json:"longest,omitempty"`
}

// standIn is a plan that ranks as the individual's own does.
func (a individual) standIn() solver.Plan {
	return solver.Plan{Sites: a.Genes, Cost: a.Cost, Excess: a.Excess, Longest: a.Longest}
}

func (a individual) better(b individual) bool { return a.standIn().Better(b.standIn()) }

func byFitness(a, b individual) int { return solver.Compare(a.standIn(), b.standIn()) }

// evolve is one generation: the better part stays, and children replace the rest.
func (s *Search) evolve() {
	if s.state.Members == nil {
		s.found()
		return
	}
	members := slices.Clone(s.state.Members)
	if s.algorithm == Memetic && !slices.Equal(members[0].Genes, s.state.Refined) {
		members[0] = s.refine(members[0])
		s.state.Refined = members[0].Genes
		s.state.Counters.TabuRuns++
	}
	parents, frozen := distinct(members), frozenGenes(members)
	next := slices.Clone(parents[:min(len(parents), int(s.EliteShare*float64(s.Population)))])
	for len(next) < s.Population && !s.e.Stopped() {
		a, b := slices.Clone(s.tournament(parents).Genes), slices.Clone(s.tournament(parents).Genes)
		if s.e.Chance(s.CrossoverRate) {
			for at := s.e.Intn(len(a)); at < len(a); at++ {
				a[at], b[at] = b[at], a[at]
			}
		}
		for _, child := range [][]int32{a, b}[:min(2, s.Population-len(next))] {
			s.mutate(child, frozen)
			next = append(next, s.evaluate(child))
		}
	}
	slices.SortStableFunc(next, byFitness)
	s.state.Members = next
}

// found makes random individuals, the first with the start's sites if there is one.
func (s *Search) found() {
	sites, start := len(s.rules.Names), s.state.Best
	var members []individual
	for len(members) == 0 || len(members) < s.Population && !s.e.Stopped() {
		genes := make([]int32, sites+s.model.Clients())
		density := s.e.Float() * s.e.Float() * min(1, 60/float64(sites))
		for at := range genes {
			if at >= sites {
				genes[at] = int32(s.e.Intn(sites))
			} else if start.Exists() && len(members) == 0 {
				if slices.Contains(start.Sites, int32(at)) {
					genes[at] = 1
				}
			} else if s.e.Chance(density) {
				genes[at] = 1
			}
		}
		members = append(members, s.evaluate(genes))
	}
	slices.SortStableFunc(members, byFitness)
	s.state.Members = members
}

// distinct drops duplicates from a sorted population, so that they get no offspring.
func distinct(members []individual) (kept []individual) {
	for _, m := range members {
		duplicate := false
		for at := len(kept) - 1; at >= 0 && !duplicate && !kept[at].better(m); at-- {
			duplicate = slices.Equal(kept[at].Genes, m.Genes)
		}
		if !duplicate {
			kept = append(kept, m)
		}
	}
	return kept
}

func frozenGenes(members []individual) []bool {
	frozen := make([]bool, len(members[0].Genes))
	for at, gene := range members[0].Genes {
		frozen[at] = !slices.ContainsFunc(members, func(m individual) bool { return m.Genes[at] != gene })
	}
	return frozen
}

// tournament is fine-grained: its size is one of two whole numbers, with the set mean.
func (s *Search) tournament(sorted []individual) individual {
	size, fraction := math.Modf(s.TournamentSize)
	if s.e.Chance(fraction) {
		size++
	}
	winner := len(sorted) - 1
	for range int(size) {
		winner = min(winner, s.e.Intn(len(sorted)))
	}
	return sorted[winner]
}

// mutate takes the rates as they stand for ten genes of a kind. With more, they shrink so that the number of changes
// stays the same: at 5% of 200 flags, every child would open ten more hubs.
func (s *Search) mutate(genes []int32, frozen []bool) {
	sites := len(s.rules.Names)
	for at := range genes {
		rate, kind := s.MutationRate, sites
		if frozen[at] {
			rate = s.FrozenMutationRate
		}
		if at >= sites {
			kind = len(genes) - sites
		}
		switch {
		case !s.e.Chance(rate * min(1, 10/float64(kind))):
		case at < sites:
			genes[at] ^= 1
		default:
			genes[at] = int32(s.e.Intn(sites))
		}
	}
}

// evaluate repairs the flags to the rules, and prices the individual.
func (s *Search) evaluate(genes []int32) individual {
	open := make([]bool, len(s.rules.Names))
	for k := range open {
		open[k] = genes[k] == 1
	}
	s.rules.Repair(open, s.e)
	for k := range open {
		genes[k] = 0
		if open[k] {
			genes[k] = 1
		}
	}
	key := keyOf(genes)
	f, known := s.cache.Get(key)
	if !known {
		var prefer []int32
		if len(genes) > len(open) {
			prefer = genes[len(open):]
		}
		plan := s.complete(open, prefer)
		f = fitness{plan.Cost, plan.Excess, plan.Longest}
		s.cache.Add(key, f)
	}
	return individual{genes, f}
}

// refine flips one site at a time, and goes on while that pays.
func (s *Search) refine(best individual) individual {
	candidates := s.rules.Candidates()
	for at, failures := 0, 0; failures < len(candidates) && !s.e.Stopped(); at++ {
		genes := slices.Clone(best.Genes)
		genes[candidates[at%len(candidates)]] ^= 1
		if trial := s.evaluate(genes); trial.better(best) {
			best, failures = trial, 0
		} else {
			failures++
		}
	}
	return best
}
