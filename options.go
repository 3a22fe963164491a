package hubd

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/job"
	"hubd/internal/run"
)

// Options say how a job is run. The zero value runs it as its file says, on every core.
type Options struct {
	// Files, if not nil, holds the job file and its data in memory, by their paths. No disk is then read, and the
	// job's path is that of its file.
	Files map[string][]byte

	// Set replaces keys of the job file, each as in "hubs.count=4".
	Set []string

	// Each of these replaces the job's own key, unless it is zero. A key that a scenario sets stays as the scenario has it.
	TimeLimit   time.Duration // loading included
	Generations int
	Target      *float64
	Gap         *float64 // in percent
	Seed        *int64
	Algorithm   string // "islands", "tabu", "genetic" or "memetic"
	Islands     int

	Workers int   // the threads that search; the plan does not depend on them
	Memory  int64 // the job's budget in bytes; by default three quarters of what the process may use

	// Progress is called after each step of the search, on the goroutine of Solve.
	Progress func(Progress)
}

// Progress is the state of a running search.
type Progress = run.Progress

// OptionError is an option out of its range.
type OptionError struct {
	Option string // the field of Options
	Must   string // what it must be
}

func (e *OptionError) Error() string {
	return fmt.Sprintf("the option %s must be %s", e.Option, e.Must)
}

// Validate returns an *OptionError for the first option that is out of its range.
func (o Options) Validate() error {
	count := fmt.Sprintf("from 1 to %d", job.MaxIslands)
	for _, rule := range []struct {
		option, must string
		kept         bool
	}{
		{"TimeLimit", "above 0", o.TimeLimit >= 0},
		{"Generations", "at least 1", o.Generations >= 0},
		{"Target", "a number that is not negative", o.Target == nil || *o.Target >= 0 && !math.IsInf(*o.Target, 0)},
		{"Gap", "from 0 to 100", o.Gap == nil || *o.Gap >= 0 && *o.Gap <= 100},
		{"Algorithm", "one of " + strings.Join(job.Algorithms, ", "), o.Algorithm == "" || slices.Contains(job.Algorithms, o.Algorithm)},
		{"Islands", count, o.Islands >= 0 && o.Islands <= job.MaxIslands},
		{"Workers", count, o.Workers >= 0 && o.Workers <= job.MaxIslands},
		{"Memory", "above 0", o.Memory >= 0},
	} {
		if !rule.kept {
			return &OptionError{rule.option, rule.must}
		}
	}
	return nil
}

// open reads the job file, with the options in place of its keys. The request has the job's name even with an error.
func (o Options) open(path string) (request run.Request, err error) {
	settings, fault := strict.ParseSettings(o.Set)
	if o.Files == nil {
		request.Name, request.Spec, err = job.Open(path, settings...)
	} else {
		request.Name, _ = job.NameOf(filepath.Base(path))
		request.Spec, err = job.Read(o.filesIn("."), path, settings...)
	}
	if err = cmp.Or(o.Validate(), fault, err); err != nil {
		return request, run.BadInput(err)
	}
	request.Files, request.OnProgress = o.filesIn(filepath.Dir(request.Spec.File)), o.Progress
	request.Limits = input.DefaultLimits(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	request.Limits.Memory = cmp.Or(o.Memory, request.Limits.Memory)
	for _, scenario := range request.Spec.Runs() {
		o.replaceKeys(scenario)
	}
	if search := request.Spec.Search; search.Gap != nil && !search.Bound {
		return request, run.BadInput(fmt.Errorf("%s: a gap cannot be met with search.bound = false", request.Spec.File))
	}
	return request, nil
}

func (o Options) replaceKeys(scenario job.Scenario) {
	s := &scenario.Spec.Search
	for key, replace := range map[string]func(){
		"search.time_limit":  func() { s.TimeLimit = cmp.Or(o.TimeLimit, s.TimeLimit) },
		"search.generations": func() { s.Generations = cmp.Or(o.Generations, s.Generations) },
		"search.target":      func() { s.Target = cmp.Or(o.Target, s.Target) },
		"search.gap":         func() { s.Gap = cmp.Or(o.Gap, s.Gap) },
		"search.seed":        func() { s.Seed = *cmp.Or(o.Seed, &s.Seed) },
		"search.algorithm":   func() { s.Algorithm = cmp.Or(o.Algorithm, s.Algorithm) },
		"islands.count": func() {
			if o.Islands > 0 {
				s.Islands.Count, s.Islands.Cores = o.Islands, 0
			}
		},
	} {
		if !scenario.Sets(key) {
			replace()
		}
	}
}

// filesIn returns the files whose paths start from a folder.
func (o Options) filesIn(dir string) input.Files {
	if o.Files == nil {
		return input.Folder{Dir: dir}
	}
	return memoryFolder{o.Files, dir}
}

type memoryFolder struct {
	files input.Bundle
	dir   string
}

func (f memoryFolder) Read(name string, limit int64) ([]byte, error) {
	if inside := filepath.Join(f.dir, name); f.files[inside] != nil || f.dir != "." && !filepath.IsAbs(name) {
		name = inside
	}
	return f.files.Read(name, limit)
}
