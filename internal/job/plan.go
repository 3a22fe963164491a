package job

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"hubd/internal/result"
	"hubd/internal/spell"
	"hubd/internal/table"
	"hubd/solver"
)

// ReadPlan reads the decisions of a result, or of a table. The plan is not priced, and may break the job's rules.
func (j *Job) ReadPlan(ctx context.Context, name string, files Files, limits Limits) (solver.Plan, error) {
	l := &loader{Job: j, ctx: ctx, files: files, limits: limits, digest: sha256.New()}
	defer l.describe()
	return l.readPlan(table.Source{File: name})
}

// entry is one decision of a plan: a site is open, and perhaps serves a client.
type entry struct {
	site, client string
	amount       float64 // NaN for the client's whole demand
	fail         func(error) error
}

func (l *loader) readPlan(source table.Source) (solver.Plan, error) {
	data, err := l.read(source.File)
	if err != nil {
		return solver.Plan{}, err
	}
	entries := l.tableEntries(source, data)
	if text, err := table.Decode(data, source.Encoding, l.Sites.List); err == nil && strings.HasPrefix(strings.TrimSpace(text.Content), "{") {
		entries = l.resultEntries(source.File, []byte(text.Content))
	}
	b := planBuilder{Job: l.Job, open: make([]bool, len(l.Sites.List)), hubOf: slices.Repeat([]int32{-1}, len(l.Clients.List))}
	for e, err := range entries {
		if err != nil {
			return solver.Plan{}, err
		}
		if err := b.add(e); err != nil {
			return solver.Plan{}, e.fail(err)
		}
	}
	plan, err := b.plan()
	if err != nil {
		err = fmt.Errorf("%s: %w", source.File, err)
	}
	return plan, err
}

func (l *loader) resultEntries(file string, text []byte) iter.Seq2[entry, error] {
	fail := func(err error) error { return fmt.Errorf("%s: %w", file, err) }
	return func(yield func(entry, error) bool) {
		var r result.Result
		if err := json.Unmarshal(text, &r); err != nil {
			yield(entry{}, fail(fmt.Errorf("this is no result of hubd: %w", err)))
			return
		}
		if r.Format > result.Format {
			yield(entry{}, fail(fmt.Errorf("the result has format %d, and this hubd reads up to %d: upgrade it", r.Format, result.Format)))
			return
		}
		var entries []entry
		for _, site := range r.Open() {
			entries = append(entries, entry{site: site.Name, fail: fail})
		}
		for _, node := range slices.Sorted(maps.Keys(r.Assignment)) {
			entries = append(entries, entry{site: r.Assignment[node], client: node, fail: fail})
		}
		for _, link := range r.Links {
			if l.Model == FacilityModel {
				entries = append(entries, entry{link.From, link.To, link.Flow, fail})
			}
		}
		for _, e := range entries {
			if !yield(e, nil) {
				return
			}
		}
	}
}

func (l *loader) tableEntries(source table.Source, data []byte) iter.Seq2[entry, error] {
	return func(yield func(entry, error) bool) {
		r, site, client, err := l.planColumns(source, data)
		if err != nil {
			yield(entry{}, err)
			return
		}
		for row, err := range r.All() {
			e := entry{site: row.Cell(site), client: row.Cell(client), amount: math.NaN()}
			e.fail = func(err error) error { return r.ErrorAt(row.Line, -1, "%w", err) }
			if at := r.Column(table.Flow); err == nil && at >= 0 && e.client != "" {
				e.amount, err = r.Amount(row, at, "amount")
			}
			if !yield(e, err) {
				return
			}
		}
	}
}

// planColumns finds a plan's columns. Without a header they are node and hub, or site, customer and amount.
func (l *loader) planColumns(source table.Source, data []byte) (r *table.Records, site, client int, err error) {
	t, err := l.openData(source, data, "plan", "assign", "today", "current")
	if err != nil {
		return nil, 0, 0, err
	}
	roles := []table.Role{table.Node, table.Hub}
	if l.Model == FacilityModel {
		roles = []table.Role{table.Site, table.Customer, table.Flow}
	}
	if r, err = t.Records(roles...); err != nil {
		return nil, 0, 0, err
	}
	r.Names = &l.Clients.Names
	for _, role := range roles {
		if left := r.Unused(); r.Column(role) < 0 && len(left) > 0 && (!r.HasHeader() || len(left) == 1 && !role.Numeric) {
			r.Assign(role, left[0])
		}
	}
	first, second := r.Column(roles[0]), r.Column(roles[1])
	switch {
	case l.Multiple && max(first, second) >= 0 && second < 0:
		return r, first, -1, nil
	case l.Multiple && second >= 0:
		return r, second, -1, nil
	case first < 0:
		return nil, 0, 0, r.Missing(roles[0])
	case second < 0:
		return nil, 0, 0, r.Missing(roles[1])
	case l.Model == FacilityModel:
		return r, first, second, nil
	}
	return r, second, first, nil
}

type planBuilder struct {
	*Job
	open      []bool
	hubOf     []int32
	shipments []int32
}

func (b *planBuilder) add(e entry) error {
	site, client := b.Sites.FindEscaped(e.site), b.Clients.FindEscaped(e.client)
	if site < 0 {
		return b.Sites.Unknown(b.SiteNoun(), e.site)
	}
	switch b.open[site] = true; {
	case e.client == "" || b.Multiple:
	case client < 0:
		return b.Clients.Unknown("place", e.client)
	case b.Model == FacilityModel:
		if math.IsNaN(e.amount) {
			e.amount = b.Traffic[client]
		}
		if e.amount != math.Trunc(e.amount) || e.amount < 0 || e.amount > math.MaxInt32 {
			return fmt.Errorf("%s gets %v, which is no whole number of units", spell.Quote(e.client), e.amount)
		}
		b.shipments = append(b.shipments, int32(client), int32(site), int32(e.amount))
	case b.hubOf[client] >= 0 && b.hubOf[client] != int32(site):
		return fmt.Errorf("%s is assigned to both %s and %s", spell.Quote(e.client), spell.Quote(b.Sites.List[b.hubOf[client]]), spell.Quote(e.site))
	default:
		b.hubOf[client] = int32(site)
	}
	return nil
}

func (b *planBuilder) plan() (solver.Plan, error) {
	plan := solver.Plan{Sites: solver.Listed(b.open), Genes: b.shipments}
	if !plan.Exists() {
		return plan, fmt.Errorf("the plan has no %s", b.SiteNoun())
	}
	if b.Model == FacilityModel || b.Multiple {
		return plan, nil
	}
	for i, k := range b.hubOf {
		switch name := spell.Quote(b.Sites.List[i]); {
		case b.open[i] && k >= 0 && int(k) != i:
			return plan, fmt.Errorf("%s is a hub, and so serves itself, but is assigned to %s", name, spell.Quote(b.Sites.List[k]))
		case b.open[i]:
			b.hubOf[i] = int32(i)
		case k < 0:
			return plan, fmt.Errorf("%s is assigned to no hub", name)
		}
	}
	plan.Genes = b.hubOf
	return plan, nil
}
