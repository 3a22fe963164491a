package kind

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver"
)

// LaneKeys are the keys of [access] or [links] that say which site may serve which client.
type LaneKeys struct {
	reach               input.PerPlace
	required, forbidden table.Source
}

// ParseLanes reads those keys.
func ParseLanes(t *strict.Table) LaneKeys {
	return LaneKeys{input.ParsePerPlace(t, "max_distance"), input.ParseSource(t, "required"), input.ParseSource(t, "forbidden")}
}

// Load reads the rules. The roles are those of a client's and a site's column in a table of lanes.
func (k LaneKeys) Load(r *input.Reader, client, site table.Role) (solver.Lanes, error) {
	lanes := solver.Lanes{Missing: r.Missing}
	if err := k.loadReach(r, &lanes); err != nil {
		return lanes, err
	}
	quoted := func(lane solver.Lane) (string, string) {
		return spell.Quote(r.Clients.List[lane.Client]), spell.Quote(r.Sites.List[lane.Site])
	}
	err := eachLane(r, k.required, "required", client, site, func(lane solver.Lane) error {
		if lanes.Required == nil {
			lanes.Required = slices.Repeat([]int32{-1}, len(r.Clients.List))
		}
		if other := lanes.Required[lane.Client]; other >= 0 && other != lane.Site {
			client, site := quoted(lane)
			return fmt.Errorf("%s is required to have both %s and %s", client, spell.Quote(r.Sites.List[other]), site)
		}
		lanes.Required[lane.Client] = lane.Site
		return nil
	})
	if err != nil {
		return lanes, err
	}
	err = eachLane(r, k.forbidden, "forbidden", client, site, func(lane solver.Lane) error {
		if lanes.RequiredSite(lane.Client) == lane.Site {
			client, site := quoted(lane)
			return fmt.Errorf("%s is forbidden to have %s, which %s requires", client, site, k.required.File)
		}
		if lanes.Forbidden == nil {
			lanes.Forbidden = map[solver.Lane]bool{}
		}
		lanes.Forbidden[lane] = true
		return nil
	})
	return lanes, err
}

// loadReach takes a number or a table for the clients. A table that does not fit them may be one for the sites.
func (k LaneKeys) loadReach(r *input.Reader, lanes *solver.Lanes) (err error) {
	unlimited := math.Inf(1)
	lanes.ClientReach, err = Optional(r, k.reach, r.Clients, input.MaxDistance, unlimited)
	if r.SitesAreClients() || err == nil && k.reach.Given() {
		return err
	}
	var siteErr error
	if lanes.SiteReach, siteErr = Optional(r, k.reach, r.Sites, input.MaxDistance, unlimited); siteErr != nil {
		if err != nil && err.Error() != siteErr.Error() {
			return fmt.Errorf("%w; and if the table is the sites': %w", err, siteErr)
		}
		return siteErr
	}
	return nil
}

func eachLane(r *input.Reader, source table.Source, sheetWord string, client, site table.Role, visit func(solver.Lane) error) error {
	if source.File == "" {
		return nil
	}
	t, err := r.Open(source, sheetWord)
	if err != nil {
		return err
	}
	rows, err := Records(t, r.Clients, []table.Role{client, site})
	if errors.Is(err, table.ErrNoRecords) {
		return nil
	} else if err != nil {
		return err
	}
	return EachRecord(rows, func(row table.Row) (err error) {
		var lane solver.Lane
		if lane.Client, err = Find(r.Clients, client.Key, row.Cell(rows.Column(client))); err != nil {
			return err
		}
		if lane.Site, err = Find(r.Sites, site.Key, row.Cell(rows.Column(site))); err != nil {
			return err
		}
		return visit(lane)
	}, client, site)
}
