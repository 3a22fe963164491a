package transport

import "math"

// balance makes the shipments the best, by successive shortest paths. Every step raises the Lagrangian bound of the
// present prices, so it can give up, and return false, as soon as that reaches bar. It also does when the effort is stopped.
func (f *Flow) balance(bar float64) bool {
	bound := f.Value()
	for _, i := range f.open {
		bound += f.price[i] * float64(f.load[i]-f.Capacity[i])
	}
	room := bar - bound
	for room > 0 && !f.e.Stopped() {
		overloaded, most, wasteful := int32(none), int64(0), false
		for _, i := range f.open {
			surplus := f.load[i] - f.Capacity[i]
			if surplus > most {
				overloaded, most = i, surplus
			}
			wasteful = wasteful || surplus < 0 && f.price[i] > 0
		}
		f.e.Spent += int64(20 + 2*len(f.open))
		switch {
		case overloaded != none:
			room -= f.relieve(overloaded, room)
		case wasteful:
			room -= f.fill(room)
		default:
			return true
		}
	}
	return false
}

// relieve raises the prices around an overloaded site until the way to the nearest site with room costs nothing, and
// sends what it can. It returns the rise of the bound, or +Inf, with nothing changed, where that is above enough.
func (f *Flow) relieve(source int32, enough float64) (rise float64) {
	p, surplus := &f.paths, f.load[source]-f.Capacity[source]
	p.restart(math.Inf(1))
	p.reach(source, mark{from: none})
	end := f.settleNext()
	for f.load[end] >= f.Capacity[end] {
		if p.radius*float64(surplus) >= enough {
			return math.Inf(1)
		}
		f.scan(end)
		end = f.settleNext()
	}
	for _, site := range p.reached {
		if m := &p.marks[site]; m.settled {
			f.price[site] += p.radius - m.distance
			rise += (p.radius - m.distance) * float64(f.load[site]-f.Capacity[site])
		}
	}
	f.peak = max(f.peak, p.radius)
	f.augment(end, min(surplus, f.Capacity[end]-f.load[end]))
	return rise
}

// fill lowers the prices around the sites that have both a price and room, until each has no price or a way that costs
// nothing leads to it from a site without one, and sends what it can. It returns as relieve does.
func (f *Flow) fill(enough float64) (rise float64) {
	p, highest, lack := &f.paths, 0.0, int64(0)
	f.trial.wasteful = f.trial.wasteful[:0]
	for _, i := range f.open {
		if room := f.Capacity[i] - f.load[i]; room > 0 && f.price[i] > 0 {
			highest, lack = max(highest, f.price[i]), lack+room
		}
	}
	p.restart(highest)
	for _, site := range f.nodes {
		if f.price[site] <= highest {
			p.reach(site, mark{distance: f.price[site], from: none})
		}
	}
	for lack > 0 {
		site := f.settleNext()
		if rise+p.radius*float64(lack) >= enough {
			return math.Inf(1)
		}
		if room := f.Capacity[site] - f.load[site]; room > 0 && f.price[site] > 0 {
			rise, lack, f.trial.wasteful = rise+p.radius*float64(room), lack-room, append(f.trial.wasteful, site)
		}
		if lack > 0 {
			f.scan(site)
		}
	}
	for _, site := range f.open {
		f.price[site] -= min(p.marks[site].distance, p.radius)
	}
	f.peak = max(f.peak, p.radius)
	f.e.Spent += int64(25 * len(f.nodes))
	for _, site := range f.trial.wasteful {
		if f.price[site] > 0 {
			f.augment(site, f.Capacity[site]-f.load[site])
		}
	}
	return rise
}
