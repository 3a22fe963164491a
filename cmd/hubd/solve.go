package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"hubd/internal/figure"
	"hubd/internal/run"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "solve JOB", Short: "Solve one job; Ctrl-C gives the best plan so far", Args: cobra.ExactArgs(1)}
	flags, out := addSearchFlags(cmd), addOutputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, stop := interruptible(cmd)
		defer stop()
		pool, err := flags.pool()
		if err != nil {
			return err
		}
		defer pool.Close()
		request, err := flags.request(args[0], pool)
		if err == nil {
			err = out.prepare()
		}
		if err != nil {
			return out.deliver(request.Name, run.Outcome{}, err)
		}
		if term.IsTerminal(int(os.Stderr.Fd())) {
			request.OnProgress = progressLine(request.Spec.SiteNoun())
		}
		outcome, err := run.Solve(ctx, request)
		if request.OnProgress != nil {
			fmt.Fprint(os.Stderr, eraseLine)
		}
		return out.deliver(request.Name, outcome, err)
	}
	return cmd
}

const eraseLine = "\r\x1b[K"

// progressLine rewrites one line of the terminal, ten times a second.
func progressLine(siteNoun string) func(run.Progress) {
	next := 0.0
	return func(p run.Progress) {
		if p.Seconds < next {
			return
		}
		next = p.Seconds + 0.1
		best := "no feasible plan yet"
		if p.Cost != nil {
			best = fmt.Sprintf("best %s with %s", figure.Text(*p.Cost), figure.Count(p.Open, siteNoun))
		}
		fmt.Fprintf(os.Stderr, "%s%.1f s  generation %d  %s", eraseLine, p.Seconds, p.Generations, best)
	}
}
