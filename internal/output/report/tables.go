package report

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/kind"
	"hubd/internal/output/result"
	"hubd/internal/output/sheet"
	"hubd/internal/run"
)

const lateTable = "late"

// planTables lists the model's own tables, and those that any model may have.
func planTables(o run.Outcome) []sheet.Table {
	r, j := &o.Result, o.Job
	if r.Cost == nil {
		return nil
	}
	tables := j.Instance.Tables(r)
	if r.Service.Late != nil {
		tables = append(tables, kind.AmountTable(lateTable, j.Nouns.Client, j.Clients.List, r.Service.Late))
	}
	return tables
}

// workbookTables adds what only the workbook has: the scenarios first, and the costs and the runner-up plans last.
func workbookTables(o run.Outcome) (tables []sheet.Table) {
	r := &o.Result
	if r.Scenarios != nil {
		tables = append(tables, scenarioTable(r, o.Job.Nouns))
	}
	if r.Cost != nil {
		tables = append(append(tables, planTables(o)...), costTable(r))
	}
	if len(r.Alternatives) > 0 {
		tables = append(tables, alternativeTable(r, o.Job.Nouns))
	}
	return tables
}

func costTable(r *result.Result) sheet.Table {
	var rows [][]sheet.Cell
	for _, part := range r.Parts {
		rows = append(rows, []sheet.Cell{sheet.Text(part), sheet.Number(r.Breakdown[part])})
	}
	rows = append(rows, []sheet.Cell{sheet.Text("total"), sheet.Optional(r.Cost)})
	if r.Bound != nil && !r.Service.Minimised {
		rows = append(rows, []sheet.Cell{sheet.Text("lower bound"), sheet.Optional(r.Bound)})
	}
	return sheet.Table{Name: "costs", Header: []string{"part", "cost"}, Rows: slices.Values(rows)}
}

func scenarioTable(r *result.Result, nouns kind.Nouns) sheet.Table {
	var keys []string
	for _, s := range r.Scenarios {
		keys = slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(keys, maps.Keys(s.Settings)))))
	}
	var rows [][]sheet.Cell
	for _, s := range append([]result.Scenario{r.AsScenario(asItStands, nil)}, r.Scenarios...) {
		row := []sheet.Cell{sheet.Text(s.Name)}
		for _, key := range keys {
			row = append(row, settingCell(s.Settings[key]))
		}
		row = append(row, sheet.Text(string(s.Status)), sheet.Optional(s.Cost), sheet.Optional(s.Bound), sheet.Optional(s.GapPercent))
		if service := s.Service; service != nil {
			row = append(row, sheet.Number(service.Longest), sheet.Number(service.Mean), sheet.Optional(service.ShareInTime),
				sheet.Number(float64(len(s.OpenNames()))))
		} else {
			row = append(row, make([]sheet.Cell, 4)...)
		}
		rows = append(rows, append(row, sheet.Text(strings.Join(s.OpenNames(), ", ")), sheet.Text(s.Message)))
	}
	figures := []string{"status", "cost", "bound", "gap_percent", "longest", "mean", "share_in_time", "open", nouns.Site + "s", "message"}
	return sheet.Table{Name: "scenarios", Header: slices.Concat([]string{"scenario"}, keys, figures), Rows: slices.Values(rows)}
}

func settingCell(value json.RawMessage) sheet.Cell {
	if x, err := strconv.ParseFloat(string(value), 64); err == nil {
		return sheet.Number(x)
	}
	text := string(value)
	json.Unmarshal(value, &text) // what is no text stays as JSON
	return sheet.Text(text)
}

func alternativeTable(r *result.Result, nouns kind.Nouns) sheet.Table {
	var rows [][]sheet.Cell
	for at, a := range r.Alternatives {
		rows = append(rows, []sheet.Cell{sheet.Number(float64(at + 1)), sheet.Number(a.Cost), sheet.Text(strings.Join(a.OpenNames(), ", "))})
	}
	return sheet.Table{Name: "alternatives", Header: []string{"runner-up", "cost", nouns.Site + "s"}, Rows: slices.Values(rows)}
}
