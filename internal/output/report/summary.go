package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"hubd/internal/output/result"
	"hubd/internal/run"
	"hubd/internal/spell"
	"hubd/solver"
	"hubd/solver/figure"
)

var stopWords = map[result.Stop]string{
	result.TimeLimit: "at the time limit", result.Generations: "at the generation limit", result.Stall: "when it no longer improved",
	result.Target: "at the target", result.Cancelled: "on request",
}

// vehicles writes module counts: "2 trailer, 1 van".
func vehicles(counts map[string]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, figure.Text(float64(counts[name]))+" × "+name)
	}
	return strings.Join(parts, ", ")
}

func fleetOf(r *result.Result, term string) map[string]int {
	total := map[string]int{}
	for _, l := range r.Links {
		for name, count := range l.Modules {
			if solver.LinkKind(l.Kind).Term() == term {
				total[name] += count
			}
		}
	}
	return total
}

func servedCounts(r *result.Result) map[string]int {
	counts := map[string]int{}
	for _, servers := range r.Servers() {
		for _, name := range servers {
			counts[name]++
		}
	}
	return counts
}

func searchWords(s *result.Search) string {
	return fmt.Sprintf("Search %q, seed %d: %s on %s in %.2f s, best at %.2f s; stopped %s.", s.Algorithm, s.Seed,
		figure.Count(s.Generations, "generation"), figure.Count(s.Islands, "island"), s.Seconds, s.SecondsToBest, stopWords[s.StoppedBy])
}

func inputWords(in *result.Input) string {
	if in.Nodes > 0 {
		return fmt.Sprintf("%s, total flow %s", figure.Count(in.Nodes, "node"), figure.Text(in.TotalFlow))
	}
	return fmt.Sprintf("%s, %s, total demand %s", figure.Count(in.Sites, "possible site"), figure.Count(in.Customers, "customer"), figure.Text(in.TotalFlow))
}

// Summary is a result for a terminal. With tables it also says what was understood of each.
func Summary(o run.Outcome, tables bool) string {
	r := &o.Result
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(cells ...string) {
		for at := range cells {
			cells[at] = spell.Printable(cells[at])
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	head := r.Job + ": " + strings.ReplaceAll(string(r.Status), "_", " ")
	if r.Message != "" {
		head += ": " + r.Message
	}
	if line(head); r.Input != nil {
		line(inputWords(r.Input))
		for _, fact := range r.Input.Tables {
			if tables {
				line("  " + fact)
			}
		}
	}
	if r.Cost != nil {
		line()
		noun := "site"
		if o.Job != nil {
			noun = o.Job.Nouns.Site
		}
		summarisePlan(r, noun, line)
	}
	if s := r.Start; s != nil {
		line()
		line(fmt.Sprintf("The start costs %s; this plan saves %s (%.1f%%).", figure.Text(s.Cost), figure.Text(s.Saving), s.SavingPercent))
		line(changeWords(s))
		for _, violation := range s.Violations {
			line("  The start breaks a rule: " + violation)
		}
	}
	for at, violation := range r.Violations {
		if at == 0 {
			line()
		}
		line("Violation: " + violation)
	}
	if r.Search != nil {
		line()
		line(searchWords(r.Search))
	}
	w.Flush()
	return text.String()
}

func summarisePlan(r *result.Result, noun string, line func(...string)) {
	line("Cost", figure.Text(*r.Cost))
	for _, part := range r.Parts {
		line("  "+part, strings.TrimSpace(figure.Text(r.Breakdown[part])+"  "+vehicles(fleetOf(r, part))))
	}
	line()
	served := servedCounts(r)
	line(strings.ToUpper(noun[:1])+noun[1:], "Serves", "Load", "Capacity")
	for _, site := range r.Open() {
		capacity := "unlimited"
		if site.Capacity != nil {
			capacity = fmt.Sprintf("%s (%.0f%% full)", figure.Text(*site.Capacity), percent(site.Load, *site.Capacity))
		}
		line(site.Name, figure.Text(float64(served[site.Name])), figure.Text(site.Load), capacity)
	}
}

func percent(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * part / whole
}

func changeWords(s *result.Start) string {
	var parts []string
	if len(s.Opened) > 0 {
		parts = append(parts, "Open "+strings.Join(s.Opened, ", ")+".")
	}
	if len(s.Closed) > 0 {
		parts = append(parts, "Close "+strings.Join(s.Closed, ", ")+".")
	}
	return strings.Join(append(parts, "Served from elsewhere: "+figure.Count(len(s.Moved), "place")+"."), " ")
}
