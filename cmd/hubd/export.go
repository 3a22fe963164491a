package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"hubd/internal/milp"
	"hubd/internal/run"
	"hubd/internal/spell"
)

func exportCommand() *cobra.Command {
	return &cobra.Command{
		Use: "export JOB", Short: "Print a job as a MILP in LP format", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			request, err := openJob(args[0], 0)
			if err != nil {
				return err
			}
			j, err := request.Spec.Load(cmd.Context(), request.Files, request.Limits)
			if err != nil {
				return run.BadInput(err)
			}
			for _, warning := range j.Warnings {
				fmt.Fprintln(os.Stderr, "warning:", spell.Printable(warning))
			}
			return milp.Write(os.Stdout, j.Problem)
		},
	}
}
