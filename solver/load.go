package solver

import (
	"hubd/solver/figure"
	"hubd/solver/link"
)

// AuditLoad lists an open site, charges it to the term "hubs" or "sites", and notes the rules that its load breaks.
// The noun and the verb are for messages: "hub" and "carries".
func (s *Sites) AuditLoad(a *Audit, k int32, load float64, noun, verb string) {
	use := SiteUse{Site: k, Load: load, Capacity: s.Capacity[k], Cost: s.Cost[k]}
	if !link.Fits(load, use.Capacity) {
		a.Breakf(CapacityRule, "%s %s %s %s, above its capacity of %s", noun, s.Names[k], verb, figure.Text(load), figure.Text(use.Capacity))
	}
	a.Sites = append(a.Sites, use)
	a.Charge(noun+"s", use.Cost)
}
