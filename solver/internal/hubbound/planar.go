package hubbound

import (
	"math"

	"hubd/solver"
)

const (
	mostPlanarGroups = 256
	leastFit         = 0.85 // the share of the backbone's prices that the plane must explain, to be used
	planarPace       = 1.0  // how fast the vectors move, beside the nodes' multipliers
)

type vector struct{ x, y, z float64 }

func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }
func (v vector) times(f float64) vector { return vector{v.x * f, v.y * f, v.z * f} }
func (v vector) dot(w vector) float64   { return v.x*w.x + v.y*w.y + v.z*w.z }
func (v vector) length() float64        { return math.Sqrt(v.dot(v)) }

// plane places the candidates so that the price between two of them is at least their distance there, plus both their
// tolls. On a globe the distance is the chord.
type plane struct {
	bundling
	places     []vector // by node
	tolls      []float64
	dimensions int // 0 where there is no map, and only the tolls are left
	scale      []float64
}

// place returns where a node lies, at any scale.
func (m *model) place(i int32) vector {
	const radian = math.Pi / 180
	switch g := m.Geometry; {
	case g == nil:
		return vector{}
	case g.Globe:
		// The rounding hides the last bits, in which CPUs may differ.
		north, east := g.Sites[i].Y*radian, g.Sites[i].X*radian
		round := func(x float64) float64 { return math.Round(x*(1<<32)) / (1 << 32) }
		return vector{round(math.Cos(north) * math.Cos(east)), round(math.Cos(north) * math.Sin(east)), round(math.Sin(north))}
	default:
		return vector{g.Sites[i].X, g.Sites[i].Y, 0}
	}
}

// planeStages scale the map by the prices themselves, so that nothing rests on how the distances were made.
func (m *model) planeStages() []stage {
	p := &plane{places: make([]vector, m.n), tolls: make([]float64, m.n)}
	stretch, sumPrices, sumTolls, sumApart := math.Inf(1), 0.0, 0.0, 0.0
	begin := func(*solver.Effort) {
		for _, k := range m.candidates {
			p.places[k], p.tolls[k] = m.place(k).minus(m.place(m.candidates[0])), m.crossingCost(k)
			if m.loads.room != nil && m.levelCount() > 0 {
				p.tolls[k] += unitPrice(&m.Backbone, 0) / 4
			}
		}
	}
	fit := func(from int, e *solver.Effort) {
		k := m.candidates[from]
		for to, l := range m.candidates {
			if apart, price := p.places[k].minus(p.places[l]).length(), m.prices.row(from)[to]; apart > 0 {
				stretch = min(stretch, max(0, price-p.tolls[k]-p.tolls[l])/apart)
				sumPrices, sumTolls, sumApart = sumPrices+price, sumTolls+p.tolls[k]+p.tolls[l], sumApart+apart
			}
		}
		e.Spent += 10 * int64(len(m.candidates))
	}
	finish := func(e *solver.Effort) {
		if sumApart == 0 || stretch == 0 {
			stretch = 0
		} else if p.dimensions = 2; m.Geometry.Globe {
			p.dimensions = 3
		}
		fits := sumPrices > 0 && sumTolls+stretch*sumApart >= leastFit*sumPrices
		if fits || m.usualPrice == 0 || len(m.candidates) > mostBlocked {
			m.plane = p
			m.finishPlane(stretch, e)
		}
	}
	return []stage{once(begin), {len(m.candidates), fit}, once(finish)}
}

func (m *model) finishPlane(stretch float64, e *solver.Effort) {
	p := m.plane
	for k := range p.places {
		p.places[k] = p.places[k].times(stretch)
	}
	if p.dimensions == 0 {
		return
	}
	p.bundling = m.bundle(grouped(m.nearestSeeds(mostPlanarGroups, e), m.n), false, e)
	for _, b := range p.bundles {
		for range p.dimensions {
			p.scale = append(p.scale, planarPace/(b.total*m.usualPrice))
		}
	}
}

// planar is the term that gives each bundle a vector of length at most 1. The distance between two hubs is at least
// the projection of their difference on it, which is linear in each (Meier and Clausen).
type planar struct {
	*model
	lanes   *lanes
	pulls   []vector // for each node, the sum of its bundles' vectors times its traffic in them
	offsets []float64
	spots   []vector // where each node's hub lies
}

func (m *model) newPlanar(l *lanes) *planar {
	return &planar{m, l, make([]vector, m.n), make([]float64, m.n), make([]vector, m.n)}
}

func (t *planar) scale() []float64 { return t.plane.scale }

func (p *plane) vectorAt(multipliers []float64, bundle int) vector {
	if p.dimensions == 3 {
		return vector{multipliers[3*bundle], multipliers[3*bundle+1], multipliers[3*bundle+2]}
	}
	return vector{multipliers[2*bundle], multipliers[2*bundle+1], 0}
}

func (p *plane) setVector(multipliers []float64, bundle int, v vector) {
	if p.dimensions == 3 {
		multipliers[3*bundle], multipliers[3*bundle+1], multipliers[3*bundle+2] = v.x, v.y, v.z
	} else {
		multipliers[2*bundle], multipliers[2*bundle+1] = v.x, v.y
	}
}

// start points each bundle's vector from one group's hubs to the other's, unless an earlier term has vectors.
func (t *planar) start(multipliers []float64, earlier term, its []float64, _ *solver.Effort) {
	if _, same := earlier.(*planar); same {
		copy(multipliers, its)
		return
	}
	p := t.plane
	for at, b := range p.bundles {
		apart := p.places[t.lanes.home[p.groups[b.a][0]]].minus(p.places[t.lanes.home[p.groups[b.b][0]]])
		p.setVector(multipliers, at, apart.times(1/max(apart.length(), t.usualPrice/2)))
	}
}

func (t *planar) spread(multipliers []float64, e *solver.Effort) (constant float64) {
	p := t.plane
	clear(t.pulls)
	for at := range p.bundles {
		b, v := &p.bundles[at], p.vectorAt(multipliers, at)
		if square := v.dot(v); square > 1 {
			v = v.times(1 / math.Sqrt(square))
			p.setVector(multipliers, at, v)
		}
		weight := b.weights
		for _, i := range p.groups[b.a] {
			t.pulls[i], weight = t.pulls[i].plus(v.times(p.weights[weight])), weight+1
		}
		for _, j := range p.groups[b.b] {
			t.pulls[j], weight = t.pulls[j].minus(v.times(p.weights[weight])), weight+1
		}
	}
	for i, pull := range t.pulls {
		t.offsets[i] = pull.dot(p.places[t.lanes.home[i]])
		constant += t.offsets[i]
	}
	e.Spent += int64(6*len(p.bundles) + 2*len(p.weights))
	return constant
}

func (t *planar) charge(k int32, costs []float64) {
	place, toll, crossing := t.plane.places[k], t.plane.tolls[k], t.loads.roomy[t.rank[k]].crossing
	for at, i := range t.lanes.nodesOf[k] {
		costs[at] += t.pulls[i].dot(place) - t.offsets[i] + toll*crossing[i]
	}
}

func (t *planar) slope(multipliers []float64, used []use, slope []float64, e *solver.Effort) {
	const onEdge = 1 - 1e-9
	p := t.plane
	for i, home := range t.lanes.home {
		t.spots[i] = p.places[home]
	}
	for _, u := range used {
		t.spots[u.node] = t.spots[u.node].plus(p.places[u.site].minus(p.places[t.lanes.home[u.node]]).times(u.share))
	}
	for at := range p.bundles {
		b, apart := &p.bundles[at], vector{}
		weight := b.weights
		for _, i := range p.groups[b.a] {
			apart, weight = apart.plus(t.spots[i].times(p.weights[weight])), weight+1
		}
		for _, j := range p.groups[b.b] {
			apart, weight = apart.minus(t.spots[j].times(p.weights[weight])), weight+1
		}
		// A vector of full length cannot follow the part of the slope that points outward.
		if v := p.vectorAt(multipliers, at); v.dot(v) > onEdge && v.dot(apart) > 0 {
			apart = apart.minus(v.times(v.dot(apart)))
		}
		p.setVector(slope, at, apart)
	}
	e.Spent += int64(6*len(p.bundles) + 2*len(p.weights))
}

func (t *planar) potential(multipliers []float64) potential {
	p := t.plane
	find := p.finder(t.n)
	return func(i, j int32, _ bool, hubs []int32, values []float64) {
		clear(values)
		at, swapped := find(i, j, false)
		if at < 0 {
			return
		}
		v := p.vectorAt(multipliers, at)
		if swapped {
			v = v.times(-1)
		}
		for x, k := range hubs {
			values[x] = v.dot(p.places[k])
		}
	}
}

func (t *planar) certify(multipliers []float64, e *solver.Effort) linear {
	p := t.plane
	pulls := make([]vector, t.n)
	for at, b := range p.bundles {
		v := p.vectorAt(multipliers, at)
		v = v.times(1 / max(1, v.length()))
		weights := p.weights[b.weights:]
		for x, i := range p.groups[b.a] {
			pulls[i] = pulls[i].plus(v.times(weights[x]))
		}
		for y, j := range p.groups[b.b] {
			pulls[j] = pulls[j].minus(v.times(weights[len(p.groups[b.a])+y]))
		}
	}
	e.Spent += int64(15*len(p.bundles) + 2*len(p.weights))
	var l linear
	for i, pull := range pulls {
		l.constant += pull.dot(p.places[t.lanes.home[i]])
		farthest := 0.0
		for _, k := range t.lanes.hubsOf[i] {
			farthest = max(farthest, p.places[k].dot(p.places[k]))
		}
		l.size += t.traffic(int32(i)) * math.Sqrt(farthest)
	}
	l.charge = func(i, k int32) float64 {
		return pulls[i].dot(p.places[k].minus(p.places[t.lanes.home[i]])) + p.tolls[k]*t.loads.roomy[t.rank[k]].crossing[i]
	}
	return l
}
