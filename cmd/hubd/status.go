package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"hubd/daemon"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

func addDirFlag(cmd *cobra.Command) *string {
	dir := cmd.Flags().String("dir", "", "the job directory")
	cmd.MarkFlagRequired("dir")
	return dir
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "status --dir DIR", Short: "List the jobs that wait, run and have ended", Args: cobra.NoArgs}
	dir, asJSON := addDirFlag(cmd), cmd.Flags().Bool("json", false, "print JSON")
	cmd.RunE = func(*cobra.Command, []string) error {
		status, err := daemon.ReadStatus(*dir)
		if err != nil {
			return err
		}
		if *asJSON {
			return json.NewEncoder(os.Stdout).Encode(status)
		}
		return printStatus(status)
	}
	return cmd
}

func printStatus(status daemon.Status) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	counts := map[string]int{}
	for at, j := range status.Jobs {
		counts[j.State]++
		if at == 0 {
			fmt.Fprintln(w, "JOB\tSTATE\tCOST\tBOUND\tSEARCH\tNOTE")
		}
		cost, search := "", ""
		if j.Cost != nil {
			cost = figure.Text(*j.Cost)
		}
		if j.Seconds > 0 {
			search = fmt.Sprintf("%.1f s, %s", j.Seconds, figure.Count(j.Generations, "generation"))
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%.200s\n", spell.Printable(j.Name), j.State, cost, boundOf(j), search, spell.Printable(noteOn(j)))
	}
	served := "No daemon is serving this directory."
	if status.Daemon {
		served = "A daemon is serving this directory."
	}
	fmt.Fprintf(w, "%d running, %d waiting, %d done, %d failed. %s\n",
		counts["running"], counts["waiting"], counts["done"], counts["failed"], served)
	return w.Flush()
}

func boundOf(j daemon.JobStatus) string {
	switch {
	case j.Optimal:
		return "optimal"
	case j.Bound == nil:
		return ""
	case j.GapPercent == nil:
		return figure.Text(*j.Bound)
	}
	return fmt.Sprintf("%s (%.2f%%)", figure.Text(*j.Bound), *j.GapPercent)
}

func noteOn(j daemon.JobStatus) string {
	var notes []string
	switch hasEnded := j.State == "done" || j.State == "failed"; {
	case j.Runs > 0 && hasEnded:
		notes = append(notes, figure.Count(j.Runs-1, "scenario"))
	case j.Runs > 0 && !j.Guest:
		notes = append(notes, fmt.Sprintf("%d of %d runs done", j.RunsDone, j.Runs))
	}
	if j.Scenario != "" {
		notes = append(notes, "at "+spell.Quote(j.Scenario))
	}
	if j.Worker != "" {
		notes = append(notes, "on "+j.Worker)
	} else if j.Guest {
		notes = append(notes, "for another daemon")
	}
	if j.Message != "" {
		notes = append(notes, j.Message)
	}
	return strings.Join(notes, ", ")
}
