package transport

import "math"

// paths is the state of Dijkstra's algorithm between the sites. An arc's length is what its first handover adds to the
// customer's unit cost plus price, which is never below 0.
type paths struct {
	marks   []mark
	reached []int32 // the sites whose marks are in use
	queue   []visit // a heap, with the nearest first
	now     []int32 // sites at the present distance, which need no heap
	radius  float64 // the present distance
	limit   float64 // nothing farther than this is of interest
}

// mark is the best known way to a site.
type mark struct {
	distance float64
	extra    float64 // that of the last arc, when it was found
	from     int32   // none at a start
	arc      int32   // the last arc's place in the row of that site
	settled  bool
}

// visit is a site to settle. For a site that is settled already, it says that its row must look farther.
type visit struct {
	distance float64
	site     int32
	widen    bool
}

func newPaths(sites int) paths {
	p := paths{marks: make([]mark, sites)}
	for site := range p.marks {
		p.marks[site].distance = math.Inf(1)
	}
	return p
}

func (p *paths) restart(limit float64) {
	for _, site := range p.reached {
		p.marks[site] = mark{distance: math.Inf(1)}
	}
	p.reached, p.queue, p.now, p.radius, p.limit = p.reached[:0], p.queue[:0], p.now[:0], 0, limit
}

// reach notes a shorter way to a site.
func (p *paths) reach(site int32, m mark) {
	if p.marks[site].distance == math.Inf(1) {
		p.reached = append(p.reached, site)
	}
	p.marks[site] = m
	if m.distance <= p.radius {
		p.now = append(p.now, site)
	} else {
		p.push(visit{m.distance, site, false})
	}
}

// settleNext returns the nearest site that is not settled yet. The caller knows that there is one.
func (f *Flow) settleNext() int32 {
	p := &f.paths
	for {
		var v visit
		if last := len(p.now) - 1; last >= 0 {
			v, p.now = visit{distance: p.radius, site: p.now[last]}, p.now[:last]
		} else {
			v = p.pop()
			f.e.Spent += 30
		}
		switch m := &p.marks[v.site]; {
		case v.widen:
			p.radius = max(p.radius, v.distance)
			f.build(v.site, f.price[v.site]*priceRoom+widening*(p.radius-m.distance)+f.step)
			f.scan(v.site)
		case !m.settled:
			m.settled, p.radius = true, v.distance
			return v.site
		}
	}
}

// A row that falls short looks so many times as far as the search has come, and allows for the site's price to rise by that
// factor. More makes rows longer, and less has them built more often.
const widening, priceRoom = 2, 1.25

// scan follows the arcs of a settled site.
func (f *Flow) scan(site int32) {
	p, r, price := &f.paths, &f.rows[site], f.price
	if !r.built {
		f.build(site, price[site]+f.step)
	}
	base := p.marks[site].distance - price[site]
	for at := range r.arcs {
		a := &r.arcs[at]
		distance, m := base+a.extra+price[a.to], &p.marks[a.to]
		if distance < p.radius {
			distance = p.radius
		}
		if distance < m.distance && distance <= p.limit {
			p.reach(a.to, mark{distance: distance, extra: a.extra, from: site, arc: int32(at)})
		}
	}
	if edge := base + r.horizon; edge < p.limit && len(f.served[site]) > 0 {
		p.push(visit{edge, site, true})
	}
	f.e.Spent += int64(40 + 5*len(r.arcs))
}

// augment sends up to an amount along the way to a site, for as long as that costs what it did when it was found.
func (f *Flow) augment(end int32, most int64) {
	marks := f.paths.marks
	for most > 0 {
		amount := most
		for site := end; marks[site].from != none; site = marks[site].from {
			a := f.lastArc(site)
			if a.extra > marks[site].extra {
				return
			}
			amount = min(amount, f.lots[f.find(a.handovers[0].customer, marks[site].from)].amount)
		}
		// From the end back, so that no arc changes before its turn.
		for site := end; marks[site].from != none; site = marks[site].from {
			h := f.lastArc(site).handovers[0]
			f.move(f.find(h.customer, marks[site].from), site, amount, h.unit)
		}
		most -= amount
	}
}

// lastArc returns the arc by which a site was reached.
func (f *Flow) lastArc(site int32) *arc {
	m := &f.paths.marks[site]
	arcs := f.rows[m.from].arcs
	for int(m.arc) >= len(arcs) || arcs[m.arc].to != site { // the row was widened since
		m.arc = (m.arc + 1) % int32(len(arcs))
	}
	return &arcs[m.arc]
}

func (p *paths) push(v visit) {
	heap := append(p.queue, v)
	at := len(heap) - 1
	for ; at > 0 && v.distance < heap[(at-1)/2].distance; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at], p.queue = v, heap
}

func (p *paths) pop() visit {
	last := len(p.queue) - 1
	first, v, heap := p.queue[0], p.queue[last], p.queue
	at := 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= v.distance {
			break
		}
		heap[at] = heap[child]
	}
	heap[at], p.queue = v, heap[:last]
	return first
}
