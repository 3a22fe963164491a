package hubsearch

import (
	"math"
	"slices"

	"hubd/solver"
)

const (
	countRate    = 0.12 // of the mutations, the share that opens a hub, and the share that closes one
	reliefRate   = 0.6  // the share that opens one where the hubs are overloaded
	nearRate     = 0.3  // of the relocations, the share that stays nearby
	twinRate     = 0.2  // of the others, the share that goes next to another hub, since the link between them costs little
	favourRate   = 0.5  // of the new hubs, the share that is drawn from those that the bound favours
	spokeDraws   = 12   // the most nodes of which the best becomes a new hub
	mostMisses   = 16   // draws that find a hub, before the bound's advice is set aside
	largestGraft = 5    // clusters
)

// Draft is a plan being cut and joined, before it is priced and improved.
type Draft struct {
	*model
	e      *solver.Effort
	advice advice
	hubs   []int32
	hubOf  []int32

	// Mutations keep to these candidates, in ascending order, unless there are none.
	area []int32
}

// NewDraft returns an empty draft for a model from New.
func NewDraft(m solver.Model) *Draft {
	return &Draft{model: m.(*model), advice: m.(*model).readAdvice(nil), hubOf: make([]int32, m.Clients())}
}

// Use sets the effort that the following calls draw on.
func (d *Draft) Use(e *solver.Effort) {
	d.e, d.area = e, d.area[:0]
	if e.Advice != d.advice.source {
		d.advice = d.readAdvice(e.Advice)
	}
}

// confine keeps mutations to some nodes, given in ascending order, until the next Use.
func (d *Draft) confine(nodes []int32) {
	for _, k := range nodes {
		if !d.sites.Barred[k] && (!d.advice.rulesOut(k) || d.isHub(k)) {
			d.area = append(d.area, k)
		}
	}
}

func (d *Draft) inArea(k int32) bool {
	_, found := slices.BinarySearch(d.area, k)
	return found || len(d.area) == 0
}

// Assignment is each node's hub. The caller may move nodes that are no hubs.
func (d *Draft) Assignment() []int32 { return d.hubOf }

// CopyOf starts from a plan.
func (d *Draft) CopyOf(plan solver.Plan) {
	d.hubs = append(d.hubs[:0], plan.Sites...)
	copy(d.hubOf, plan.Genes)
}

func (d *Draft) isHub(i int32) bool { return d.hubOf[i] == i }

// prefers reports whether hub k suits node i better than hub l.
func (d *Draft) prefers(i, k, l int32) bool {
	x, y := d.rankedCost(i, k), d.rankedCost(i, l)
	return x < y || x == y && d.distance(i, k) < d.distance(i, l)
}

func (d *Draft) bestHub(i int32) int32 {
	best := d.hubs[0]
	for _, k := range d.hubs[1:] {
		if d.prefers(i, k, best) {
			best = k
		}
	}
	return best
}

// Open makes k a hub, and gives it the nodes that it suits better.
func (d *Draft) Open(k int32) {
	first := len(d.hubs) == 0
	d.hubs = append(d.hubs, k)
	for i, l := range d.hubOf {
		if i := int32(i); first || i == k || i != l && d.prefers(i, k, l) {
			d.hubOf[i] = k
		}
	}
	d.e.Spent += int64(3 * d.n)
}

// Close sends hub k's nodes to the other hubs, of which there must be one.
func (d *Draft) Close(k int32) {
	d.hubs = slices.DeleteFunc(d.hubs, func(l int32) bool { return l == k })
	for i, l := range d.hubOf {
		if l == k {
			d.hubOf[i] = d.bestHub(int32(i))
		}
	}
	d.e.Spent += int64(4 * d.n)
}

// spoke picks a node that may become a hub, favouring those whose access link is dear. It returns -1 if there is none.
func (d *Draft) spoke() int32 {
	if len(d.hubs) == len(d.candidates) {
		return -1
	}
	if len(d.hubs) == 0 {
		return d.advice.possible[d.e.Intn(len(d.advice.possible))]
	}
	if k := d.rescuer(); k >= 0 {
		return k
	}
	pool := d.advice.possible
	if len(d.area) > 0 {
		pool = d.area
	} else if len(d.advice.favoured) > 0 && d.e.Chance(favourRate) {
		pool = d.advice.favoured
	}
	best, most := int32(-1), math.Inf(-1)
	for draws, misses := 1+d.e.Intn(spokeDraws), 0; draws > 0; {
		k := pool[d.e.Intn(len(pool))]
		if d.isHub(k) {
			misses++
			if misses == mostMisses {
				pool = d.candidates
			}
			continue
		}
		if gain := d.rankedCost(k, d.hubOf[k]) - d.Hubs.Cost[k]; gain > most {
			best, most = k, gain
		}
		draws--
	}
	return best
}

// SpokeNear picks a node near k that may become a hub, or any other where it finds none.
func (d *Draft) SpokeNear(k int32) int32 {
	if near := d.nearest[k]; len(near) > 0 {
		for range 4 {
			if l := near[d.e.Early(len(near))]; !d.isHub(l) && !d.advice.rulesOut(l) {
				return l
			}
		}
	}
	return d.spoke()
}

// SpareHub picks a hub that may close, or returns -1.
func (d *Draft) SpareHub() int32 {
	start := d.e.Intn(len(d.hubs))
	for offset := range d.hubs {
		if k := d.hubs[(start+offset)%len(d.hubs)]; !d.sites.Forced[k] && d.inArea(k) {
			return k
		}
	}
	return -1
}

// Mutate opens, closes or relocates a hub, where the rules allow.
func (d *Draft) Mutate(overloaded bool) {
	leaving, coming := d.SpareHub(), d.spoke()
	switch roll := d.e.Float(); {
	case (roll < countRate || overloaded && roll < reliefRate || leaving < 0) && len(d.hubs) < d.sites.Max && coming >= 0:
		d.Open(coming)
	case (roll < 2*countRate || coming < 0) && len(d.hubs) > d.sites.Min && leaving >= 0:
		d.Close(leaving)
	case leaving >= 0 && coming >= 0:
		if d.e.Chance(nearRate) {
			coming = d.SpokeNear(leaving)
		} else if d.e.Chance(twinRate) {
			coming = d.SpokeNear(d.hubs[d.e.Intn(len(d.hubs))])
			if k := d.hubOf[coming]; d.e.Chance(0.5) && !d.sites.Forced[k] {
				leaving = k
			}
		}
		d.Open(coming)
		d.Close(leaving)
	}
}

// Graft takes over whole clusters from the donor: a few that lie together, in a region where the two plans differ.
func (d *Draft) Graft(donor solver.Plan) {
	centre := int32(d.e.Intn(d.n))
	for tries := 0; tries < 4*d.n && (d.hubOf[centre] == donor.Genes[centre] || tries < 20 && d.isHub(donor.Genes[centre])); tries++ {
		centre = int32(d.e.Intn(d.n))
	}
	centre = donor.Genes[centre]
	region := make([]Choice, 0, 1+d.e.Intn(max(1, min(len(donor.Sites)*2/3, largestGraft))))
	for _, k := range donor.Sites {
		region = KeepCheapest(region, Choice{k, d.distance(centre, k)})
	}
	taken := make([]bool, d.n)
	for _, c := range region {
		taken[c.At] = true
	}
	for i, k := range donor.Genes {
		if taken[k] {
			d.hubOf[i] = k
		}
	}
	// Our hubs inside those clusters are gone now, and their other nodes need a new one.
	d.hubs = d.hubs[:0]
	for i := range int32(d.n) {
		if d.isHub(i) {
			d.hubs = append(d.hubs, i)
		}
	}
	for i, k := range d.hubOf {
		if theirs := donor.Genes[i]; !d.isHub(k) || taken[k] && theirs != k {
			if !d.isHub(theirs) {
				theirs = d.bestHub(int32(i))
			}
			d.hubOf[i] = theirs
		}
	}
	d.e.Spent += int64(10 * d.n)
	for len(d.hubs) > d.sites.Max {
		d.Close(d.SpareHub())
	}
	for len(d.hubs) < d.sites.Min {
		d.Open(d.spoke())
	}
}

// Seed starts afresh. It adds the best of a few random hubs while that seems to pay, or the capacity falls short.
func (d *Draft) Seed() {
	d.hubs = d.hubs[:0]
	for _, k := range d.sites.Required() {
		d.Open(k)
	}
	if len(d.hubs) == 0 {
		d.Open(d.spoke())
	}
	optimism := 0.5 + d.e.Float()/2
	for len(d.hubs) < d.sites.Max {
		best, most := int32(-1), math.Inf(-1)
		short := d.shortOfRoom() || d.stranded() >= 0
		for range 6 {
			k := d.spoke()
			gain := optimism*d.accessSaving(k) - d.Hubs.Cost[k]
			if d.modular {
				gain -= float64(len(d.hubs)) * d.smallest.Price(d.distance(k, d.hubs[d.e.Intn(len(d.hubs))])) / 2
			}
			if short && gain < 0 {
				gain /= min(d.limit[k], d.total) + math.SmallestNonzeroFloat64
			}
			if best < 0 || gain > most {
				best, most = k, gain
			}
		}
		if most <= 0 && !short && len(d.hubs) >= d.sites.Min {
			return
		}
		d.Open(best)
	}
}

func (d *Draft) accessSaving(k int32) float64 {
	saving := 0.0
	for i, l := range d.hubOf {
		saving += max(0, d.rankedCost(int32(i), l)-d.rankedCost(int32(i), k))
	}
	d.e.Spent += int64(2 * d.n)
	return saving
}

// shortOfRoom guesses whether the hubs hold too little, taking the clusters to be alike and the traffic to be even.
func (d *Draft) shortOfRoom() bool {
	room := 0.0
	for _, k := range d.hubs {
		room += d.room[k]
	}
	return room < d.total*(1+d.shared*(1-1/float64(len(d.hubs))))
}
