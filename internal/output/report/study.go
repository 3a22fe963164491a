package report

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"

	"hubd/internal/output/picture"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

const (
	mostSmallMaps = 36
	mostChoices   = 40 // rows in the table of how often each site is chosen
	mostNumbered  = 30 // dots in a chart that get their scenario's number
)

// studyView compares a study's scenarios.
type studyView struct {
	Rows        []scenarioRow // the first is the job as it stands
	Charts      []*picture.Chart
	Choices     list[choiceRow]
	Solved      int
	HasProof    bool
	HasShare    bool
	MapsLeftOut bool
}

type scenarioRow struct {
	result.Scenario
	Number, Change, Page string
	Bar                  float64
	Map                  *picture.Map
}

type choiceRow struct {
	Name, Colour string
	Count        int
	Bar          float64
}

// addScenario keeps a small map of a scenario's plan, as long as the page has room.
func (p *page) addScenario(at int, o run.Outcome) {
	if o.Result.Cost != nil && len(p.small) < mostSmallMaps {
		p.small[at] = p.frame().DrawSmall(&o.Result, &o.Job.Data, p.colours)
	}
}

const asItStands = "The job as it stands"

func (p *page) study() *studyView {
	r := &p.Result
	s := &studyView{Rows: []scenarioRow{{Scenario: r.AsScenario(asItStands, nil), Number: "0"}}}
	if r.Cost != nil {
		s.Rows[0].Map = p.frame().DrawSmall(r, &p.Job.Data, p.colours)
	}
	for at, scenario := range r.Scenarios {
		row := scenarioRow{Scenario: scenario, Number: strconv.Itoa(at + 1), Change: comparisonWords(scenario.Cost, scenario.Service, r), Map: p.small[at]}
		if scenario.Cost != nil {
			row.Page, s.MapsLeftOut = path.Dir(scenario.Result)+"/"+pageFile, s.MapsLeftOut || row.Map == nil
		}
		s.Rows = append(s.Rows, row)
	}
	solved := slices.DeleteFunc(slices.Clone(s.Rows), func(row scenarioRow) bool { return row.Cost == nil })
	var costs picture.Range
	for _, row := range solved {
		costs.Add(*row.Cost)
		s.HasProof = s.HasProof || row.Bound != nil
		s.HasShare = s.HasShare || row.Service.ShareInTime != nil
	}
	for at, row := range s.Rows {
		if row.Cost != nil {
			s.Rows[at].Bar = percent(*row.Cost, costs.High)
		}
	}
	s.Solved, s.Charts, s.Choices = len(solved), slices.Concat(variedCharts(solved), serviceCharts(solved)), p.choices(solved)
	return s
}

// choices counts the plans that open each site.
func (p *page) choices(solved []scenarioRow) list[choiceRow] {
	counts := map[string]int{}
	for _, row := range solved {
		for _, name := range row.OpenNames() {
			counts[name]++
		}
	}
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	rows := list[choiceRow]{Total: len(names)}
	for _, name := range names[:min(len(names), mostChoices)] {
		rows.Rows = append(rows.Rows, choiceRow{name, p.colours.Of(name), counts[name], percent(float64(counts[name]), float64(len(solved)))})
	}
	return rows
}
