package solver

import (
	"math"

	"hubd/solver/link"
)

// TripBins is the length of Trips.Spread.
const TripBins = 64

// Trips sums up the times of a plan's trips.
type Trips struct {
	Limit   float64   // the service's MaxTime
	Traffic float64   // all that is served
	Late    float64   // the part of it that is late
	LateOf  []float64 // that part for each client, by the trip's origin in a hub network; nil without a limit
	Longest float64

	// Spread[b] is the traffic whose time lies from b to b+1 steps. The step is a power of two.
	Spread [TripBins]float64
	Step   float64

	weighted float64 // the sum of traffic times time
}

// NewTrips starts the sums for that many clients.
func (s *Service) NewTrips(clients int) Trips {
	t := Trips{Limit: s.MaxTime}
	if s.MaxTime > 0 {
		t.LateOf = make([]float64, clients)
	}
	return t
}

// Add counts a trip, whose amount must be above 0.
func (t *Trips) Add(client int32, amount, time float64) {
	t.Traffic += amount
	t.weighted += amount * time
	if t.Limit > 0 && !link.Fits(time, t.Limit) {
		t.Late += amount
		t.LateOf[client] += amount
	}
	if time > t.Longest {
		t.Longest = time
		t.widen()
	}
	bin := 0
	if time > 0 {
		bin = int(min(time/t.Step, TripBins-1))
	}
	t.Spread[bin] += amount
}

// widen doubles the step until the bins hold the longest trip.
func (t *Trips) widen() {
	if t.Step == 0 {
		_, exponent := math.Frexp(t.Longest / TripBins)
		t.Step = math.Ldexp(1, exponent)
	}
	for ; t.Longest >= t.Step*TripBins && !math.IsInf(t.Step, 1); t.Step *= 2 {
		for bin := range TripBins / 2 {
			t.Spread[bin] = t.Spread[2*bin] + t.Spread[2*bin+1]
		}
		clear(t.Spread[TripBins/2:])
	}
}

// Mean is the mean time, weighted by traffic; 0 without any.
func (t *Trips) Mean() float64 {
	if t.Traffic == 0 {
		return 0
	}
	return t.weighted / t.Traffic
}
