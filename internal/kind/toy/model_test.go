// Package toy is a whole model in one file, which its test registers. It shows what a new model needs.
// Masts are raised so that every village hears the nearest; a village pays its demand times the square of the distance.
package toy

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"hubd/internal/fixture"
	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/kind"
	"hubd/internal/output/lp"
	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
	"hubd/solver"
)

var Kind = kind.Kind{Name: "masts", Sections: []string{"masts"}, Tables: []string{"masts"}, Parse: parse}

var nouns = kind.Nouns{Site: "mast", Client: "village"}

type keys struct {
	network input.Network
	masts   kind.SiteKeys
}

func parse(top *strict.Table) kind.Keys {
	return keys{input.ParseSupply(top), kind.ParseSites(top, nouns.Site)}
}

func (keys) Nouns() kind.Nouns { return nouns }

func (k keys) Load(r *input.Reader) (kind.Instance, error) {
	if err := r.ReadSupply(k.network); err != nil {
		return nil, err
	}
	rules, err := k.masts.Load(r)
	return &masts{r.Data, rules}, err
}

// masts is the instance, the problem, the model and the worker at once.
type masts struct {
	data  *input.Data
	rules solver.Sites
}

func (m *masts) Problem() solver.Problem { return m }
func (m *masts) Sites() *solver.Sites    { return &m.rules }

func (m *masts) PlanOfResult(r *result.Result) (solver.Plan, error) {
	open := kind.NewChoice(m.data.Sites, nouns.Site)
	if err := open.AddResult(r); err != nil {
		return solver.Plan{}, err
	}
	return open.Plan(nil)
}

func (m *masts) PlanOfTable(t *table.Table) (solver.Plan, error) {
	return solver.Plan{}, t.Errorf("a plan of masts must be a result.json")
}

func (m *masts) Tables(r *result.Result) []sheet.Table {
	return []sheet.Table{kind.SiteTable(r, nouns)}
}
func (m *masts) WriteMILP(*lp.Writer) error { return errors.New("masts have no MILP") }

func (m *masts) Impossible() string                          { return m.rules.Impossible(nouns.Site) }
func (m *masts) Memory(int) int64                            { return 0 }
func (m *masts) Model(context.Context) (solver.Model, error) { return m, nil }

func (m *masts) Audit(plan solver.Plan) (solver.Audit, error) {
	a := solver.NewAudit("masts", "links")
	m.rules.AuditChoice(&a, plan.Sites, nouns.Site)
	load, villages := make([]float64, len(m.rules.Names)), len(m.data.Traffic)
	for j, demand := range m.data.Traffic {
		distance := func(k int32) float64 { return m.data.Distance[int(k)*villages+j] }
		k := slices.MinFunc(plan.Sites, func(a, b int32) int { return cmp.Compare(distance(a), distance(b)) })
		load[k] += demand
		a.AddLink(solver.Link{Kind: solver.Supply, From: k, To: int32(j), Flow: demand, Distance: distance(k), Cost: demand * distance(k) * distance(k)})
	}
	for _, k := range plan.Sites {
		m.rules.AuditLoad(&a, k, load[k], nouns.Site, "reaches")
	}
	return a, nil
}

func (m *masts) Clients() int                      { return 0 }
func (m *masts) Settled() bool                     { return m.rules.Fixed() }
func (m *masts) Quota() int64                      { return 20_000 }
func (m *masts) Distance(a, b solver.Plan) float64 { return solver.SiteDistance(a, b) }
func (m *masts) NewWorker() solver.Worker          { return m }

func (m *masts) Random(e *solver.Effort) solver.Plan { return m.Breed(solver.Plan{}, solver.Plan{}, e) }

func (m *masts) Breed(mother, _ solver.Plan, e *solver.Effort) solver.Plan {
	open := m.rules.Flags(mother.Sites)
	for range 2 {
		open[e.Intn(len(open))] = e.Chance(0.5)
	}
	m.rules.Repair(open, e)
	return m.Complete(solver.Listed(open), nil, e)
}

func (m *masts) Price(plan solver.Plan) (solver.Plan, error) {
	if err := m.rules.Check(plan.Sites); err != nil {
		return plan, err
	}
	return solver.Audited(m, plan)
}

func (m *masts) Complete(sites, _ []int32, _ *solver.Effort) solver.Plan {
	return fixture.Must(solver.Audited(m, solver.Plan{Sites: sites}))
}

func (m *masts) Walk(from solver.Plan, _ solver.Scope, _ *solver.Effort) solver.Walk {
	return still{from}
}

// still is a walk without moves.
type still struct{ plan solver.Plan }

func (still) Elements() int                      { return 1 }
func (still) Moves() []solver.Move               { return nil }
func (still) Apply(solver.Move)                  {}
func (s still) Standing() (cost, excess float64) { return s.plan.Cost, s.plan.Excess }
func (s still) Plan() solver.Plan                { return s.plan }
