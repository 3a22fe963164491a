package main

import (
	"fmt"
	"os"

	"hubd"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"hubd/solver/figure"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "solve JOB", Short: "Solve one job; Ctrl-C gives the best plan so far", Args: cobra.ExactArgs(1), PreRun: limitMemory}
	flags, out := addSearchFlags(cmd), addOutputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, stop := interruptible(cmd)
		defer stop()
		options, err := flags.options()
		if err != nil {
			return err
		}
		return out.run(args[0], func() (hubd.Result, error) {
			if term.IsTerminal(int(os.Stderr.Fd())) {
				options.Progress = progressLine()
				defer fmt.Fprint(os.Stderr, eraseLine)
			}
			return hubd.Solve(ctx, args[0], options)
		})
	}
	return cmd
}

const eraseLine = "\r\x1b[K"

// progressLine rewrites one line of the terminal, ten times a second.
func progressLine() func(hubd.Progress) {
	next := 0.0
	return func(p hubd.Progress) {
		if p.Seconds < next {
			return
		}
		next = p.Seconds + 0.1
		best := "no feasible plan yet"
		if p.Cost != nil {
			best = fmt.Sprintf("best %s with %s", figure.Text(*p.Cost), figure.Count(p.Open, p.SiteNoun))
		}
		fmt.Fprintf(os.Stderr, "%s%.1f s  generation %d  %s", eraseLine, p.Seconds, p.Generations, best)
	}
}
