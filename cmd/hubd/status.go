package main

import (
	"encoding/json"
	"fmt"
	"os"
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
		if counts[j.State]++; at == 0 {
			fmt.Fprintln(w, "JOB\tSTATE\tCOST\tSEARCH\tNOTE")
		}
		cost, search, note := "", "", j.Message
		if j.Cost != nil {
			cost = figure.Text(*j.Cost)
		}
		if j.Seconds > 0 {
			search = fmt.Sprintf("%.1f s, %s", j.Seconds, figure.Count(j.Generations, "generation"))
		}
		if j.Worker != "" {
			note = "on " + j.Worker
		} else if j.Guest {
			note = "for another daemon"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%.200s\n", spell.Printable(j.Name), j.State, cost, search, spell.Printable(note))
	}
	served := "No daemon is serving this directory."
	if status.Daemon {
		served = "A daemon is serving this directory."
	}
	fmt.Fprintf(w, "%d running, %d waiting, %d done, %d failed. %s\n", counts["running"], counts["waiting"], counts["done"], counts["failed"], served)
	return w.Flush()
}
