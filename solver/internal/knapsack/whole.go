package knapsack

import "math"

// Core is the most items that a Packer takes out of the packing of Fill, or adds to it.
const Core = 48

// mostStates limits the work where the weights are so diverse that few packings can be compared.
const mostStates = 500

// Packer packs whole items, by dynamic programming over a growing core (Pisinger). It is working memory.
//
// Fill sets a price on room: the gain of the item that it splits. Against that price each item has a margin, which a
// packing loses if it differs from Fill's in that item. It also loses the price of the room that it leaves empty.
type Packer struct {
	margins      []margin
	states, next []state
}

type margin struct {
	loss float64
	at   int
}

// state is a set of items in which a packing differs from Fill's.
type state struct {
	weight, loss float64 // what it adds to the weight, and the sum of its margins
	flips        uint64  // by their order in the core
}

// Pack reorders the items, whose gains are above 0, so that the first whole of them are packed. No packing gains more than
// most, which is the gain of this one unless the core was too small to tell. Work counts the steps.
func (p *Packer) Pack(items []Item, capacity float64) (whole int, most float64, work int) {
	whole, room := Fill(items, capacity)
	if whole == len(items) {
		return whole, Gain(items), len(items)
	}
	price := items[whole].Gain
	most = Gain(items[:whole]) + price*room
	p.margins, p.states = p.margins[:0], append(p.states[:0], state{})
	for at, item := range items {
		p.margins = append(p.margins, margin{math.Abs(item.Gain-price) * item.Weight, at})
	}
	var core [Core]int
	flips, least, unseen := uint64(0), price*room, 0.0 // the best packing, its loss, and the least margin outside the core
	for size := 0; ; size++ {
		work += len(p.margins) + 2*len(p.states)
		m := p.takeLeast(least)
		unseen = m.loss
		if unseen >= least || size == Core || len(p.states) > mostStates {
			break
		}
		core[size] = m.at
		change := state{items[m.at].Weight, m.loss, 1 << size}
		if m.at < whole {
			change.weight = -change.weight
		}
		p.grow(change, price, least)
		for _, s := range p.states {
			if loss := s.loss + price*(room-s.weight); s.weight <= room && loss < least {
				flips, least = s.flips, loss
			}
		}
	}
	return flip(items, whole, core[:], flips), most - min(least, unseen), work + 3*len(items)
}

// takeLeast removes the least margin and returns it. It drops those that are no less than the limit.
func (p *Packer) takeLeast(limit float64) margin {
	kept, least := 0, 0
	for _, m := range p.margins {
		p.margins[kept] = m
		if m.loss < p.margins[least].loss {
			least = kept
		}
		kept += count(m.loss < limit)
	}
	if kept == 0 {
		return margin{loss: limit}
	}
	m := p.margins[least]
	p.margins[least], p.margins = p.margins[kept-1], p.margins[:kept-1]
	return m
}

// grow merges the states, which go by weight, with those that also have one more flip. It leaves out a state that loses
// the limit, and one that gains no more than a lighter one.
func (p *Packer) grow(flip state, price, limit float64) {
	old, next, highest := p.states, p.next[:0], math.Inf(-1)
	for a, b := 0, 0; a < len(old) || b < len(old); {
		var s state
		if b == len(old) || a < len(old) && old[a].weight <= old[b].weight+flip.weight {
			s = old[a]
			a++
		} else {
			s = state{old[b].weight + flip.weight, old[b].loss + flip.loss, old[b].flips | flip.flips}
			b++
		}
		if gain := price*s.weight - s.loss; gain > highest && s.loss < limit {
			if last := len(next) - 1; last >= 0 && next[last].weight == s.weight {
				next = next[:last]
			}
			next, highest = append(next, s), gain
		}
	}
	p.states, p.next = next, old
}

// flip moves the flipped items of the core into or out of the first whole, and returns how many are then packed.
func flip(items []Item, whole int, core []int, flips uint64) (packed int) {
	for at := range items[:whole] {
		items[at].packed = true
	}
	for size, at := range core {
		if flips>>size&1 == 1 {
			items[at].packed = at >= whole
		}
	}
	for at := range items {
		if items[at].packed {
			items[at].packed = false
			items[at], items[packed] = items[packed], items[at]
			packed++
		}
	}
	return packed
}
