package main

import (
	"os"

	"github.com/spf13/cobra"

	"hubd"
)

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "export JOB", Short: "Print a job as a MILP in LP format", Args: cobra.ExactArgs(1), PreRun: limitMemory}
	var options hubd.Options
	addSetFlag(cmd, &options)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		warnings, err := hubd.Export(cmd.Context(), args[0], os.Stdout, options)
		printWarnings(warnings)
		return err
	}
	return cmd
}
