package kind

import (
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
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
