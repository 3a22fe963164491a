package transport

import "math"

// row holds the ways in which a site can hand a customer to another site. It is built when a search first needs it, and
// then kept up to date.
type row struct {
	built   bool
	horizon float64 // the row lacks no handover that adds less than this to the unit cost
	arcs    []arc
}

// arc is the handovers to one site, as a heap with the cheapest first. That one is always possible; the others may be of
// customers that have left.
type arc struct {
	extra     float64 // that of the first handover; +Inf without any
	to        int32
	handovers []handover
}

type handover struct {
	extra    float64 // the new unit cost less the old
	unit     float64 // the new unit cost
	customer int32
}

// build makes a site's row anew.
func (f *Flow) build(site int32, horizon float64) {
	r := &f.rows[site]
	r.built, r.horizon, r.arcs, f.slack[site] = true, horizon, r.arcs[:0], math.Inf(1)
	for _, id := range f.served[site] {
		l := &f.lots[id]
		f.slack[site] = min(f.slack[site], f.Beyond[l.customer]-l.unit)
		f.enter(l)
	}
}

// enter adds the handovers of a lot to the row of its site.
func (f *Flow) enter(l *lot) {
	r, known := &f.rows[l.site], f.known
	limit, looked := l.unit+r.horizon, 0
	for _, link := range f.Links[l.customer] {
		if link.Unit > limit {
			break
		}
		looked++
		if known[link.Site] && link.Site != l.site {
			f.offer(l, link.Site, link.Unit)
		}
	}
	f.e.Spent += int64(15 + looked)
	if unit := f.Unserved[l.customer]; unit <= limit && l.site != f.Nowhere {
		f.offer(l, f.Nowhere, unit)
	}
	if beyond := f.Beyond[l.customer]; beyond <= limit {
		for _, site := range f.nodes[1:] {
			if unit := f.Unit(site, l.customer); unit >= beyond && unit <= limit && site != l.site {
				f.offer(l, site, unit)
			}
		}
		f.e.Spent += int64(unitWork * len(f.nodes))
	}
}

// offer notes that a lot could come from another site.
func (f *Flow) offer(l *lot, to int32, unit float64) {
	r := &f.rows[l.site]
	at := 0
	for at < len(r.arcs) && r.arcs[at].to != to {
		at++
	}
	if at == len(r.arcs) {
		if at < cap(r.arcs) {
			r.arcs = r.arcs[:at+1] // with the memory of an earlier heap
		} else {
			r.arcs = append(r.arcs, arc{})
		}
		r.arcs[at].to, r.arcs[at].handovers = to, r.arcs[at].handovers[:0]
	}
	r.arcs[at].push(handover{unit - l.unit, unit, l.customer})
	f.e.Spent += int64(20 + at/2)
}

// leave mends a site's row once a customer has left it.
func (f *Flow) leave(customer, site int32) {
	arcs := f.rows[site].arcs
	for at := range arcs {
		a := &arcs[at]
		for gone := len(a.handovers) > 0 && a.handovers[0].customer == customer; gone; {
			a.pop()
			gone = len(a.handovers) > 0 && f.find(a.handovers[0].customer, site) == none
			f.e.Spent += 30
		}
	}
	f.e.Spent += int64(2 * len(arcs))
}

// forget takes the sites that are shut out of the nodes, and out of the rows of the others.
func (f *Flow) forget() {
	if len(f.nodes) == len(f.open)+1 {
		return
	}
	for _, site := range f.nodes {
		f.known[site] = f.IsOpen(site)
		f.rows[site].built = f.rows[site].built && f.known[site]
	}
	f.nodes = append(f.nodes[:1], f.open...)
	for _, site := range f.nodes {
		r := &f.rows[site]
		for at := len(r.arcs) - 1; at >= 0 && r.built; at-- {
			if last := len(r.arcs) - 1; !f.known[r.arcs[at].to] {
				r.arcs[at], r.arcs[last] = r.arcs[last], r.arcs[at]
				r.arcs = r.arcs[:last]
			}
		}
	}
	f.e.Spent += int64(12 * len(f.nodes))
}

func (a *arc) push(h handover) {
	heap := append(a.handovers, h)
	at := len(heap) - 1
	for ; at > 0 && h.extra < heap[(at-1)/2].extra; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = h
	a.handovers, a.extra = heap, heap[0].extra
}

func (a *arc) pop() {
	last := len(a.handovers) - 1
	heap, h := a.handovers[:last], a.handovers[last]
	a.handovers, a.extra = heap, math.Inf(1)
	if last == 0 {
		return
	}
	at := 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].extra < heap[child].extra {
			child++
		}
		if heap[child].extra >= h.extra {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = h
	a.extra = heap[0].extra
}
