// Package report turns an outcome into what people read: the files of a result's folder, and a summary for a terminal.
package report

import (
	"slices"

	"hubd/internal/job"
	"hubd/internal/kind"
	"hubd/internal/output/sheet"
	"hubd/internal/run"
)

// The files of a result's folder, besides the plan's tables.
const (
	ResultFile = "result.json"
	pageFile   = "report.html"
	geoFile    = "plan.geojson"
)

// tableFile has a prefix, so that it meets no table of the job's own.
func tableFile(table string) string { return "plan-" + table + ".csv" }

const lateTable = "late"

// tables lists the model's own tables, and those that any model may have.
func tables(o run.Outcome) []sheet.Table {
	r, j := &o.Result, o.Job
	list := j.Instance.Tables(r)
	if r.Service != nil && r.Service.Late != nil {
		list = append(list, kind.AmountTable(lateTable, j.Nouns.Client, j.Clients.List, r.Service.Late))
	}
	return list
}

// Owns reports whether Files may return a file of that name.
func Owns(name string) bool {
	return slices.Contains([]string{ResultFile, pageFile, geoFile, tableFile(lateTable)}, name) || slices.ContainsFunc(job.Kinds, func(k kind.Kind) bool {
		return slices.ContainsFunc(k.Tables, func(table string) bool { return tableFile(table) == name })
	})
}

// Files renders an outcome. One without a plan has only result.json.
func Files(o run.Outcome) (files map[string][]byte, err error) {
	r := &o.Result
	files = map[string][]byte{}
	if files[ResultFile], err = r.JSON(); err != nil || r.Cost == nil {
		return files, err
	}
	for _, t := range tables(o) {
		files[tableFile(t.Name)] = t.CSV()
	}
	if o.Job.Sites.Globe != nil && o.Job.Clients.Globe != nil {
		if files[geoFile], err = geoJSON(r, o.Job); err != nil {
			return nil, err
		}
	}
	files[pageFile], err = page(o)
	return files, err
}
