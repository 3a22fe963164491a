package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"hubd/internal/durable"
	"hubd/internal/job"
	"hubd/internal/report"
	"hubd/internal/result"
	"hubd/internal/run"
	"hubd/internal/spell"
	"hubd/islands"
)

// What the commands that take a job share.

// openJob reads a job file, or the one in a folder.
func openJob(path string, workers int) (run.Request, error) {
	name, spec, err := job.Open(path)
	request := run.Request{Name: name, Spec: spec, Limits: job.DefaultLimits(workers)}
	if err != nil {
		return request, run.BadInput(err)
	}
	debug.SetMemoryLimit(request.Limits.Memory)
	request.Files = job.Folder{Dir: filepath.Dir(spec.File)}
	return request, nil
}

// interruptible ends at the first Ctrl-C or SIGTERM. A second one ends the process.
func interruptible(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// searchFlags override a job's search, each its own key alone.
type searchFlags struct {
	cmd                           *cobra.Command
	timeLimit                     time.Duration
	generations, islands, workers int
	target                        float64
	seed                          int64
	algorithm                     string
}

func addSearchFlags(cmd *cobra.Command) *searchFlags {
	f, flags := &searchFlags{cmd: cmd}, cmd.Flags()
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "stop after this long, loading included (as in 30s)")
	flags.IntVar(&f.generations, "generations", 0, "stop after this many generations")
	flags.Float64Var(&f.target, "target", 0, "stop at this cost or below")
	flags.Int64Var(&f.seed, "seed", 0, "seed of the random streams (default: the job's, else 1)")
	flags.StringVar(&f.algorithm, "algorithm", "", "one of "+strings.Join(job.Algorithms, ", "))
	flags.IntVar(&f.islands, "islands", 0, "number of islands (default: the job's, else by the machine's cores)")
	flags.IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "threads that search; the plan does not depend on it")
	return f
}

// pool checks the flags, and starts the workers.
func (f *searchFlags) pool() (*islands.Pool, error) {
	for _, rule := range []struct {
		flag, must string
		kept       bool
	}{
		{"time-limit", "above 0", f.timeLimit > 0},
		{"generations", "at least 1", f.generations > 0},
		{"target", "a number that is not negative", f.target >= 0 && !math.IsInf(f.target, 0)},
		{"algorithm", "one of " + strings.Join(job.Algorithms, ", "), slices.Contains(job.Algorithms, f.algorithm)},
		{"islands", fmt.Sprintf("from 1 to %d", job.MaxIslands), f.islands > 0 && f.islands <= job.MaxIslands},
		{"workers", fmt.Sprintf("from 1 to %d", job.MaxIslands), f.workers > 0 && f.workers <= job.MaxIslands},
	} {
		if f.cmd.Flags().Changed(rule.flag) && !rule.kept {
			return nil, badInput("--%s must be %s", rule.flag, rule.must)
		}
	}
	return islands.NewPool(f.workers)
}

// request opens a job, with the flags in place of its keys.
func (f *searchFlags) request(path string, pool *islands.Pool) (run.Request, error) {
	request, err := openJob(path, f.workers)
	if err != nil {
		return request, err
	}
	request.Pool = pool
	s := &request.Spec.Search
	for flag, set := range map[string]func(){
		"time-limit":  func() { s.TimeLimit = f.timeLimit },
		"generations": func() { s.Generations = f.generations },
		"target":      func() { s.Target = &f.target },
		"seed":        func() { s.Seed = f.seed },
		"algorithm":   func() { s.Algorithm = f.algorithm },
		"islands":     func() { s.Islands.Count = f.islands },
	} {
		if f.cmd.Flags().Changed(flag) {
			set()
		}
	}
	return request, nil
}

// output is where an outcome goes.
type output struct {
	json   bool
	dir    string
	tables bool // the summary says what was understood of each table
}

func addOutputFlags(cmd *cobra.Command) *output {
	o := &output{}
	cmd.Flags().BoolVar(&o.json, "json", false, "print only the result, as JSON")
	cmd.Flags().StringVar(&o.dir, "out", "", "write the result, the report and the plan as CSV to this folder")
	return o
}

// prepare makes the folder, so that a wrong one shows before the search and not after it.
func (o *output) prepare() error {
	if o.dir == "" {
		return nil
	}
	return run.BadInput(os.MkdirAll(o.dir, 0o777))
}

// deliver prints an outcome, or the error in its place, and writes its files.
func (o *output) deliver(name string, outcome run.Outcome, err error) error {
	r := &outcome.Result
	if err != nil {
		*r = result.Failure(name, err)
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", spell.Printable(warning))
	}
	var text []byte
	if o.json {
		var fault error
		if text, fault = r.JSON(); fault != nil {
			return fault
		}
		if verdict(r) != nil {
			fmt.Fprintln(os.Stderr, "hubd:", spell.Printable(r.Message))
		}
	} else if err == nil {
		text = []byte(report.Summary(r, o.tables))
	}
	if _, fault := os.Stdout.Write(text); fault != nil {
		return fault
	}
	if err == nil && o.dir != "" {
		err = o.save(outcome)
	}
	if err != nil {
		return err
	}
	return verdict(r)
}

// save replaces an earlier result in the folder, and adds the job file unless one of its name is there.
func (o *output) save(outcome run.Outcome) error {
	files, err := report.Files(outcome)
	if err != nil {
		return err
	}
	if j := outcome.Job; j != nil {
		if _, err := os.Lstat(filepath.Join(o.dir, filepath.Base(j.File))); err != nil {
			files[filepath.Base(j.File)] = j.Text
		}
	}
	for name, data := range files {
		if err := durable.WriteFile(filepath.Join(o.dir, name), data); err != nil {
			return err
		}
	}
	fmt.Fprintln(os.Stderr, "The files are in", spell.Printable(o.dir))
	return nil
}
