// Package bench repeats a job with successive seeds and sums the runs up, by the thesis's protocol.
package bench

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"text/tabwriter"

	"hubd"

	"golang.org/x/exp/stats"

	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/job"
	"hubd/internal/run"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// Row sums up the runs of one job. Its figures are over the solved runs, and NaN without any.
type Row struct {
	Job, Algorithm           string
	Runs, Solved             int
	Best, Reference          float64
	SecondsToBest, Seconds   float64
	GapPercent, GapDeviation float64
	ProvedPercent            float64 // the mean gap between a plan and its own bound, over the runs that have one
	Optimal                  int     // runs that proved their plan so
}

// Open reads a job as the options have it. It refuses a study, whose scenarios would have no row.
func Open(path string, options hubd.Options) (name string, spec *job.Spec, err error) {
	settings, err := strict.ParseSettings(options.Set)
	if err == nil {
		name, spec, err = job.Open(path, settings...)
	}
	if err == nil && spec.Scenarios != nil {
		err = fmt.Errorf("%s is a study: leave its scenarios out with --set vary=none --set scenarios=none", path)
	}
	return name, spec, run.BadInput(err)
}

// Run solves a job several times. The gap is to the reference or, where that is NaN, to the best of the runs.
func Run(ctx context.Context, path string, options hubd.Options, runs int, reference float64) (Row, error) {
	name, spec, err := Open(path, options)
	if err != nil {
		return Row{}, err
	}
	firstSeed := *cmp.Or(options.Seed, &spec.Search.Seed)
	var costs, toBest, seconds, proved []float64
	optimal := 0
	for offset := range int64(runs) {
		options.Seed = new(firstSeed + offset)
		r, err := hubd.Solve(ctx, path, options)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return Row{}, err
		}
		if r.Status == hubd.Solved {
			costs, toBest, seconds = append(costs, r.Objective()), append(toBest, r.Search.SecondsToBest), append(seconds, r.Search.Seconds)
		}
		if r.GapPercent != nil {
			proved = append(proved, *r.GapPercent)
		}
		if r.Optimal {
			optimal++
		}
	}
	none := math.NaN()
	row := Row{name, cmp.Or(options.Algorithm, spec.Search.Algorithm), runs, len(costs), none, reference, none, none, none, none, none, optimal}
	if len(proved) > 0 {
		row.ProvedPercent = stats.Mean(proved)
	}
	if len(costs) == 0 {
		return row, nil
	}
	if row.Best = slices.Min(costs); math.IsNaN(reference) {
		row.Reference = row.Best
	}
	gaps := make([]float64, len(costs))
	for at, cost := range costs {
		if cost != row.Reference {
			gaps[at] = 100 * (cost/row.Reference - 1)
		}
	}
	row.SecondsToBest, row.Seconds = stats.Mean(toBest), stats.Mean(seconds)
	if row.GapPercent, row.GapDeviation = stats.MeanAndStdDev(gaps); len(gaps) == 1 {
		row.GapDeviation = 0
	}
	return row, nil
}

// ReadReferences reads a table with the columns job and cost.
func ReadReferences(ctx context.Context, file string, data []byte) (map[string]float64, error) {
	t, err := table.Open(ctx, table.Source{File: file, Decimal: "."}, data, table.Options{UnpackLimit: 16 << 20})
	if err != nil {
		return nil, err
	}
	jobRole := table.Role{Key: "job", Headers: []string{"job", "name", "instance"}}
	records, err := t.Records(jobRole, table.Cost)
	if err != nil {
		return nil, err
	}
	if records.Column(jobRole) < 0 || records.Column(table.Cost) < 0 {
		return nil, t.Errorf("the table needs the columns job and cost")
	}
	references := map[string]float64{}
	for row, err := range records.All() {
		if err == nil {
			references[row.Cell(records.Column(jobRole))], err = records.Amount(row, records.Column(table.Cost), "cost")
		}
		if err != nil {
			return nil, err
		}
	}
	return references, nil
}

// WriteTable writes the rows for people.
func WriteTable(out io.Writer, rows []Row) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "job\talgorithm\tsolved\tbest cost\tto best\ttotal\tmean gap\tdeviation\tproved within\toptimal")
	for _, r := range rows {
		fmt.Fprintf(w, "%s\t%s\t%d/%d", spell.Printable(r.Job), r.Algorithm, r.Solved, r.Runs)
		if r.Solved > 0 {
			fmt.Fprintf(w, "\t%s\t%.2f s\t%.2f s\t%.3f%%\t%.3f%%", figure.Text(r.Best), r.SecondsToBest, r.Seconds, r.GapPercent, r.GapDeviation)
		}
		if !math.IsNaN(r.ProvedPercent) {
			fmt.Fprintf(w, "\t%.3f%%\t%d/%d", r.ProvedPercent, r.Optimal, r.Runs)
		}
		fmt.Fprintln(w)
	}
	return w.Flush()
}

// WriteCSV writes the rows at full precision.
func WriteCSV(out io.Writer, rows []Row) error {
	records := [][]string{{"job", "algorithm", "runs", "solved", "best_cost", "reference", "mean_seconds_to_best", "mean_seconds",
		"mean_gap_percent", "gap_deviation_percent", "mean_proved_percent", "optimal"}}
	for _, r := range rows {
		record := []string{table.Escape(r.Job), r.Algorithm, strconv.Itoa(r.Runs), strconv.Itoa(r.Solved)}
		for _, x := range []float64{r.Best, r.Reference, r.SecondsToBest, r.Seconds, r.GapPercent, r.GapDeviation, r.ProvedPercent, float64(r.Optimal)} {
			if record = append(record, ""); !math.IsNaN(x) {
				record[len(record)-1] = strconv.FormatFloat(x, 'f', -1, 64)
			}
		}
		records = append(records, record)
	}
	return csv.NewWriter(out).WriteAll(records)
}
