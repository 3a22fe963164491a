package main

import (
	"cmp"
	"fmt"
	"os"
	"time"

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

// progressEvery is the time between two rewrites of the progress line.
const progressEvery = 100 * time.Millisecond

// progressLine rewrites one line of the terminal.
func progressLine() func(hubd.Progress) {
	var written time.Time
	return func(p hubd.Progress) {
		if time.Since(written) >= progressEvery {
			written = time.Now()
			fmt.Fprint(os.Stderr, eraseLine+progressWords(p))
		}
	}
}

func progressWords(p hubd.Progress) string {
	words := fmt.Sprintf("%.1f s  generation %d  ", p.Seconds, p.Generations)
	if p.Scenarios > 0 {
		words = fmt.Sprintf("%d/%d  %s", p.Done+1, p.Scenarios, words)
	}
	if p.Cost == nil {
		return words + "no feasible plan yet"
	}
	words += fmt.Sprintf("best %s with %s", figure.Text(*cmp.Or(p.Longest, p.Cost)), figure.Count(p.Open, p.SiteNoun))
	if p.Bound != nil {
		words += fmt.Sprintf("  bound %s (%.2f%%)", figure.Text(*p.Bound), *p.GapPercent)
	}
	return words
}
