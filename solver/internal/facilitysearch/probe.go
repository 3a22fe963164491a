package facilitysearch

import (
	"math"
	"slices"

	"hubd/solver"
	"hubd/solver/internal/facilitybound"
	"hubd/solver/internal/proof"
	"hubd/solver/internal/transport"
)

var (
	trialShare = 0.5 // the work of pricing the sets that the relaxation chooses, for each unit of its own

	probeSteps    = 300
	probePace     = proof.Pace{Window: 12, RootWindow: 16, Patience: 1, RootPatience: 1, Tail: 0.2, RootTail: 0.1, Blend: 0.3}
	fewestFreed   = 4 // open sites of a region
	mostFreed     = 16
	farSites      = 8.0  // sites in doubt elsewhere that are freed too, so that the total capacity can be met closely
	partCustomers = 1000 // about the most customers of a probe
)

// probe explores the branch-and-bound tree of a region for a while. The relaxation chooses a set of sites at each step,
// which holds the demand and is often near the best. The locator moves to each that is better than its own.
type probe struct {
	facilitybound.Probe
	*locator
	effort   *solver.Effort
	unloaded bool    // the locator stands nowhere yet
	outside  float64 // the part of the locator's value that lies outside of the probe's table

	steps       int
	began, paid int64 // the effort at the start, and what trials have taken since
	seen        map[uint64]bool
	open        []bool
	outsider    []bool // sites that take no part; nil where all do
}

// explore takes about that many steps, and returns the tree.
func (p *probe) explore(steps int) *proof.Tree {
	const roundWork = 100_000 // between two of which the tree learns of a better set
	e := p.effort
	p.Visit, p.began, p.seen, p.open = p.visit, e.Spent, map[uint64]bool{}, make([]bool, len(p.Choice.Forced))
	tree := p.Tree()
	for exhausted := false; !exhausted && p.steps < steps && !e.Stopped(); {
		var best solver.Plan
		if !p.unloaded && p.Shortage() == 0 {
			best = solver.Plan{Sites: slices.Clone(p.Open()), Cost: p.Value() - p.outside}
		}
		tree.Begin(best, 1)
		tree.Work(0, roundWork, e)
		exhausted = tree.End().Exhausted
		e.Spent += 3000 + 5*int64(len(p.open))
	}
	return tree
}

// visit prices the set of one step, if it is new and there is work to spare for that.
func (p *probe) visit(shares []float64) {
	const warmUp = 20 // steps from a cold start, whose sets are poor
	e, before := p.effort, p.effort.Spent
	p.steps++
	if p.unloaded && p.steps < warmUp || float64(p.paid) > trialShare*float64(before-p.began-p.paid) {
		return
	}
	count, hash := 0, uint64(0)
	for i, share := range shares {
		p.open[i] = share > 0.5 || p.outsider != nil && p.outsider[i] && p.IsOpen(int32(i))
		if p.open[i] {
			count, hash = count+1, (hash+uint64(i)+1)*0x9e3779b97f4a7c15
			hash ^= hash >> 29
		}
	}
	e.Spent += 2 * int64(len(shares))
	if p.seen[hash] || count < p.rules.Min || count > p.rules.Max {
		return
	}
	p.seen[hash] = true
	if p.unloaded {
		p.stand(solver.Listed(p.open), nil, e)
		p.unloaded = false
	} else {
		p.jump(p.open, p.bar())
	}
	p.paid += e.Spent - before
}

// probeRegion chooses the sites anew in a region around a centre, and where the locator differs from the father. The
// customers of the region and of a ring around it take part, each with what it gets from there.
func (w *worker) probeRegion(g *guide, father solver.Plan) {
	l, e := w.rough, w.rough.e
	order := slices.Clone(w.candidates)
	w.breeder.ByNearness(order, w.pickCentre(g), e)
	theirs := w.sites.Flags(father.Sites)
	choice := solver.Sites{Forced: make([]bool, len(theirs)), Barred: slices.Repeat([]bool{true}, len(theirs)), Min: w.sites.Min, Max: w.sites.Max}
	p := probe{Probe: facilitybound.Probe{Network: w.Network, Choice: &choice, Pace: probePace}, locator: l, effort: e}
	p.outsider = slices.Repeat([]bool{true}, len(theirs)+1)
	ring := max(mostFreed, partCustomers*len(l.Open())/len(l.Demand))
	freed := fewestFreed + e.Intn(mostFreed-fewestFreed)
	freed = min(freed, ring*2/3)
	doubts := 0.0
	for _, i := range order {
		doubts += g.doubt(i, l.IsOpen(i))
	}
	crosses := e.Chance(0.5)
	passed := 0
	for _, i := range order {
		open := l.IsOpen(i)
		if passed >= ring {
			if open {
				choice.Min, choice.Max = choice.Min-1, choice.Max-1
			}
			continue
		}
		free := passed < freed || crosses && open != theirs[i] || e.Chance(farSites*g.doubt(i, open)/doubts)
		p.outsider[i], choice.Forced[i], choice.Barred[i] = false, w.sites.Forced[i] || open && !free, !open && (!free || l.useless[i])
		if open {
			passed++
		}
	}
	choice.Min = max(choice.Min, 0)
	p.takePart(g)
	p.explore(probeSteps)
}

// takePart makes the probe's table out of the shipments of the sites that take part.
func (p *probe) takePart(g *guide) {
	var customers []int32
	var demands []int64
	var shipments []transport.Shipment
	p.outside = p.Value()
	for j, links := range p.Links {
		demand := int64(0)
		shipments = p.Shipments(shipments[:0], int32(j))
		for _, s := range shipments {
			if s.Site != p.Nowhere && !p.outsider[s.Site] {
				demand, p.outside = demand+s.Amount, p.outside-float64(s.Amount)*p.Unit(s.Site, int32(j))
			} else if s.Site == p.Nowhere && len(links) > 0 && !p.outsider[links[0].Site] {
				demand, p.outside = demand+s.Amount, p.outside-float64(s.Amount)*p.Unserved[j]
			}
		}
		if demand > 0 {
			customers, demands = append(customers, int32(j)), append(demands, demand)
			if g.prices != nil {
				p.Probe.Prices = append(p.Probe.Prices, g.prices[j])
			}
		}
	}
	for _, i := range p.Open() {
		if !p.outsider[i] {
			p.outside -= p.SiteCost[i]
		}
	}
	p.Probe.Table = p.Part(customers, demands)
	p.effort.Spent += int64(15*len(p.Links) + 80*len(customers))
}

// doubt tells how far the relaxation disagrees with a site's being open or shut.
func (g *guide) doubt(site int32, open bool) float64 {
	const least = 0.002
	if open {
		return least + math.Abs(1-float64(g.favour[site]))
	}
	return least + float64(g.favour[site])
}

// pickCentre draws a site, the likelier the more it is in doubt.
func (w *worker) pickCentre(g *guide) int32 {
	l, sum := w.rough, 0.0
	centre := l.Open()[0]
	for _, i := range w.candidates {
		doubt := g.doubt(i, l.IsOpen(i))
		sum += doubt
		if l.e.Chance(doubt / sum) {
			centre = i
		}
	}
	return centre
}
