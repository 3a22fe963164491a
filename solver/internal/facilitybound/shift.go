package facilitybound

// The ascent is slow to move all prices together, since each customer's slope is mostly noise. Yet that is what makes a site
// pay for room that it cannot fill. So the multiplier after the customers' is a shift of all their prices, whose slope is the
// sum of theirs. Evaluate adds it to the prices and sets it to 0, so it only shapes the steps.

// shiftScale is the scale of the shift.
func (m *model) shiftScale() float64 {
	const eagerness = 20 // how much faster it moves than a customer with the same slope for each unit; more makes the steps short
	return eagerness / max(m.total, 1)
}

func (m *model) applyShift(multipliers []float64) {
	shift := multipliers[len(m.demand)]
	for j := range m.demand {
		multipliers[j] += shift
	}
	multipliers[len(m.demand)] = 0
}

func (m *model) slopeOfShift(slope []float64) {
	sum := 0.0
	for _, lack := range slope[:len(m.demand)] {
		sum += lack
	}
	slope[len(m.demand)] = sum
}
