package kind

import (
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/output/lp"
	"hubd/solver"
)

// maxSizes is the most sizes that a job may offer.
const maxSizes = 16

// sizeKeys is one entry of the key "sizes".
type sizeKeys struct {
	name           string
	capacity, cost input.PerPlace
}

func parseSizes(t *strict.Table) (sizes []sizeKeys) {
	for _, entry := range t.Sections("sizes", maxSizes) {
		size := sizeKeys{capacity: input.ParsePerPlace(entry, "capacity"), cost: input.ParsePerPlace(entry, "cost")}
		if !size.cost.Given() {
			size.cost.Number = 0
		}
		size.name = parseName(entry, "size", func(name string) bool {
			return slices.ContainsFunc(sizes, func(other sizeKeys) bool { return other.name == name })
		})
		entry.Require("capacity")
		sizes = append(sizes, size)
	}
	if t.Has("sizes") && sizes == nil {
		t.Failf("sizes", "is empty: give a size, or remove the key")
	}
	return sizes
}

func (k SiteKeys) loadSizes(r *input.Reader, s *solver.Sites) (err error) {
	for _, keys := range k.sizes {
		size := solver.Size{Name: keys.name}
		if size.Capacity, err = k.everySite(r, s, keys.capacity, table.Capacity); err != nil {
			return err
		}
		if size.Cost, err = k.everySite(r, s, keys.cost, table.Cost); err != nil {
			return err
		}
		s.Sizes = append(s.Sizes, size)
	}
	return nil
}

func (m SiteMILP) sizes() lp.Part {
	if m.Sizes == nil {
		return lp.Part{}
	}
	built := func(k, s int) string { return lp.Var("b", k, s) }
	all := lp.Pairs(len(m.Names), len(m.Sizes))
	return lp.Part{
		Comment: "b_k_s: site k has size s.",
		Costs: func() {
			for k, s := range all {
				m.Term(m.Sizes[s].Cost[k], built(k, s))
			}
		},
		Rows: func() {
			for k := range m.Names {
				m.Row("one_size", func() {
					m.Term(-1, m.Open(k))
					for s := range m.Sizes {
						m.Term(1, built(k, s))
					}
				}, "=", 0)
				m.Row("size", func() {
					m.Term(1, Load(k))
					for s, size := range m.Sizes {
						m.Term(-min(size.Capacity[k], m.MostLoad), built(k, s))
					}
				}, "<=", 0)
			}
		},
		Binaries: func() {
			for k, s := range all {
				m.Word(built(k, s))
			}
		},
	}
}
