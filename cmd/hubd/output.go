package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"hubd/internal/durable"
	"hubd/internal/report"
	"hubd/internal/result"
	"hubd/internal/run"
	"hubd/internal/spell"
)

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
