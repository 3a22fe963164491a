package main

import (
	"hubd"

	"github.com/spf13/cobra"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "check JOB [PLAN]", Short: "Say what hubd understands of a job; price a plan and list what it violates",
		Long: "Check loads a job and says what it understood of each table.\nWith a plan (a result.json, or a table of node and hub) it prices the plan and lists what it violates.",
		Args: cobra.RangeArgs(1, 2), PreRun: limitMemory,
	}
	out := addOutputFlags(cmd)
	out.tables = true
	var options hubd.Options
	addSetFlag(cmd, &options)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return out.run(args[0], func() (hubd.Result, error) {
			return hubd.Check(cmd.Context(), args[0], append(args, "")[1], options)
		})
	}
	return cmd
}
