package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"hubd/internal/job"
	"hubd/internal/run"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "check JOB [PLAN]", Short: "Say what hubd understands of a job; price a plan and list what it violates",
		Long: "Check loads a job and says what it understood of each table.\nWith a plan (a result.json, or a table of node and hub) it prices the plan and lists what it violates.",
		Args: cobra.RangeArgs(1, 2),
	}
	out := addOutputFlags(cmd)
	out.tables = true
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		request, err := openJob(args[0], runtime.GOMAXPROCS(0))
		if err == nil {
			err = out.prepare()
		}
		var outcome run.Outcome
		if err == nil {
			outcome, err = run.Check(cmd.Context(), request, append(args, "")[1], job.Folder{Dir: "."})
		}
		return out.deliver(request.Name, outcome, err)
	}
	return cmd
}
