package main

import (
	"os"

	"github.com/spf13/cobra"

	"hubd"
)

func exportCommand() *cobra.Command {
	return &cobra.Command{
		Use: "export JOB", Short: "Print a job as a MILP in LP format", Args: cobra.ExactArgs(1), PreRun: limitMemory,
		RunE: func(cmd *cobra.Command, args []string) error {
			warnings, err := hubd.Export(cmd.Context(), args[0], os.Stdout, hubd.Options{})
			printWarnings(warnings)
			return err
		},
	}
}
