// Package penalty prices the violations that a search passes through. A search keeps one Penalty for each kind of
// violation, or for each kind and site, so that it stays near the edge of every rule.
package penalty

// Policy says how a penalty moves. Prices are in units of the penalty's scale.
type Policy struct {
	Start       float64 // the first price: a low one explores broken plans, a high one keeps the rule from the start
	Least, Most float64 // the range of the price under Adapt
	Easing      float64 // the factor, below 1, while the rule is kept
	Tightening  float64 // the factor, above 1, while it is broken
	Urgency     float64 // the factor under Insist
}

// highest is the most that Insist raises a price to. It is finite, so that costs still count.
const highest = 1e9

// Penalty is the price of a unit of one violation.
type Penalty struct {
	Price  float64
	scale  float64
	policy *Policy
}

// New returns a penalty at its first price. The scale is a typical cost of mending a unit of the violation, above 0.
func (p *Policy) New(scale float64) Penalty { return Penalty{p.Start * scale, scale, p} }

// Adapt raises the price if the rule is broken now, and otherwise lowers it.
func (p *Penalty) Adapt(broken bool) {
	if broken {
		p.Price = min(p.Price*p.policy.Tightening, p.scale*p.policy.Most)
	} else {
		p.Price = max(p.Price*p.policy.Easing, p.scale*p.policy.Least)
	}
}

// Insist is Adapt for a search that is about to end without a feasible plan: the price rises fast and far, and never falls.
func (p *Penalty) Insist(broken bool) {
	if broken {
		p.Price = min(p.Price*p.policy.Urgency, p.scale*highest)
	}
}
