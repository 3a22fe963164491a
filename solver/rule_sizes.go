package solver

import "hubd/solver/link"

// Size is one of the sizes in which a site can be built.
type Size struct {
	Name           string
	Capacity, Cost []float64 // for each site
}

// Limit is the most that a site can hold: its own capacity, and that of its largest size.
func (s *Sites) Limit(k int32) float64 {
	if len(s.Sizes) == 0 {
		return s.Capacity[k]
	}
	largest := 0.0
	for _, size := range s.Sizes {
		largest = max(largest, size.Capacity[k])
	}
	return min(s.Capacity[k], largest)
}

// SizeFor returns the cheapest size that holds a load, or as much of it as the site can hold. It is nil without sizes.
func (s *Sites) SizeFor(k int32, load float64) (chosen *Size) {
	load = min(load, s.Limit(k))
	for at := range s.Sizes {
		if size := &s.Sizes[at]; link.Fits(load, size.Capacity[k]) && (chosen == nil || size.Cost[k] < chosen.Cost[k]) {
			chosen = size
		}
	}
	return chosen
}
