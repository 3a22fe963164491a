package main

import (
	"cmp"
	"math"
	"os"

	"github.com/spf13/cobra"

	"hubd/internal/bench"
	"hubd/internal/run"
)

func benchCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "bench JOB...", Short: "Run jobs with successive seeds: best cost, mean times and mean gap", Args: cobra.MinimumNArgs(1), PreRun: limitMemory}
	flags := addSearchFlags(cmd)
	runs := cmd.Flags().Int("runs", 20, "runs of each job")
	asCSV := cmd.Flags().Bool("csv", false, "print CSV, not a table")
	referenceFile := cmd.Flags().String("reference", "", "a table of job and cost for the gaps (default: the best of the runs)")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if *runs < 1 {
			return badInput("--runs must be at least 1")
		}
		ctx, stop := interruptible(cmd)
		defer stop()
		options, err := flags.options()
		if err != nil {
			return err
		}
		var references map[string]float64
		if *referenceFile != "" {
			data, err := os.ReadFile(*referenceFile)
			if err == nil {
				references, err = bench.ReadReferences(ctx, *referenceFile, data)
			}
			if err != nil {
				return run.BadInput(err)
			}
		}
		var names []string
		for _, path := range paths {
			name, _, err := bench.Open(path, options)
			if err != nil {
				return err
			}
			if _, listed := references[name]; references != nil && !listed {
				return badInput("%s has no cost for the job %q", *referenceFile, name)
			}
			names = append(names, name)
		}
		var rows []bench.Row
		var unsolved error
		for at, name := range names {
			reference, listed := references[name]
			if !listed {
				reference = math.NaN()
			}
			var row bench.Row
			if row, err = bench.Run(ctx, paths[at], options, *runs, reference); err != nil {
				break // the jobs so far are still worth printing
			}
			if rows = append(rows, row); row.Solved == 0 {
				unsolved = errNoPlan
			}
		}
		write := bench.WriteTable
		if *asCSV {
			write = bench.WriteCSV
		}
		return cmp.Or(write(os.Stdout, rows), err, unsolved)
	}
	return cmd
}
