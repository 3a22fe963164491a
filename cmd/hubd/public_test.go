package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hubd/internal/fixture"
)

// The benchmark's runner verifies each plan with code of its own. The limit is far above what is needed: this is no timing.
func TestPublicReferencesAreReachedAndVerified(t *testing.T) {
	fixture.OnlyThorough(t)
	args := []string{fixture.Bench(t, "run.py"), program, "--seconds", "120", "--stop-at-reference", "--worst", "0"}
	for _, pattern := range strings.Fields(`modular-ap[125]0-* *ed-ap[25]0-* median-ap50-* multiple-ap[25]0-* facility-cap[0-9]* facility-10x25*
		rules-ap20-* centre-ap[12]0-* transfer-ap20-* direct-ap20-* depots-20x60-* single-holmberg* split-pmed15*`) {
		args = append(args, fixture.Must(filepath.Glob(fixture.Bench(t, "jobs", pattern)))...)
	}
	succeed(t, fixture.Tool(t, "python3"), args...)
}

func TestStudyOfThePublicMedianJobGivesThePublishedOptima(t *testing.T) {
	r := parse(t, succeed(t, program, "solve", fixture.Bench(t, "jobs", "median-ap50-p2.toml"), "--set", "vary.hubs.count=[2,3,4,5]", "--gap", "0", "--json"))
	for at, want := range []float64{178484.29, 158569.93, 143378.05, 132366.95} {
		if row := r.Scenarios[at]; math.Abs(*row.Cost-want) > 0.01 || !row.Optimal {
			t.Errorf("%s costs %v, and optimal is %v; want %v", row.Name, *row.Cost, row.Optimal, want)
		}
	}
}

func TestPublicFilesAreReadAsTheyAre(t *testing.T) {
	const rates = "\n[access]\ncollect_rate = 1\n[hubs]\nmin_count = 3\n"
	sheet := func(key, name string) string {
		return fmt.Sprintf("%s = { file = '@course_sheet_per_parameter.xlsx', sheet = '%s' }\n", key, name)
	}
	for keys, want := range map[string]string{
		"flows = '@TR81_flow_comma.csv'\ndistances = '@TR81_dist_semicolon.csv'" + rates: "81 nodes, total flow 67,803,913",
		"nodes = '@us_cities.csv'\nflows = '@us_packages.csv'" + rates:                   "299 nodes, total flow 3,604,175",
		"file = '@CAB25.txt'" + rates:                                                    "25 nodes, total flow 8,540,006",
		"file = '@CAB100.txt'" + rates:                                                   "100 nodes, total flow 16,549,732",

		sheet("flows", "flow(wij)") + sheet("distances", "varCost(cij)") + rates + sheet("cost", "fixCost(fk)") + sheet("capacity", "Cap(ckmax)"): "30 nodes, total flow 2,761,970",
	} {
		text := "model = 'hub'\n[network]\n" + strings.ReplaceAll(keys, "@", fixture.Bench(t, "data", "wild")+"/")
		if out := succeed(t, program, "solve", fixture.Write(t, t.TempDir(), map[string]string{"job.toml": text}), "--generations", "2"); !strings.Contains(out, want) {
			t.Errorf("want %q in\n%s", want, out)
		}
	}
}

func TestPublicWorkbookPricesLikeItsCleanCSV(t *testing.T) {
	clean, book, out := fixture.Bench(t, "jobs", "modular-tr81-few.toml"), fixture.Bench(t, "data", "wild", "TR81_named.xlsx"), t.TempDir()
	want := *parse(t, succeed(t, program, "solve", clean, "--json", "--generations", "2", "--out", out)).Cost
	text := strings.NewReplacer(`"../data/tr/cities.csv"`, fmt.Sprintf("%q", book),
		`"../data/tr/flows.csv"`, fmt.Sprintf("{ file = %q, sheet = 'flow_original' }", book), `"../data/tr/distances.csv"`, fmt.Sprintf("%q", book),
	).Replace(string(fixture.Must(os.ReadFile(clean))))
	job := fixture.Write(t, t.TempDir(), map[string]string{"job.toml": text})
	if got := *parse(t, succeed(t, program, "check", job, filepath.Join(out, "result.json"), "--json")).Cost; got != want {
		t.Errorf("the workbook gives %v, and the CSV %v", got, want)
	}
}
