// Package job turns a job file and its data into a problem.
package job

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"strings"

	"hubd/internal/table"
	"hubd/solver"
)

// Job is a loaded job.
type Job struct {
	*Spec
	Problem solver.Problem
	Rules   *solver.Sites

	// Sites are the places that may open, and Clients those that are served. In a hub network they are the same.
	Sites, Clients *Places
	Distance       []float64 // a row for each site
	Traffic        []float64 // of each client: what it sends and receives, or its demand
	TotalFlow      float64

	Start    solver.Plan // the plan to improve on, unpriced; it may not exist
	Hash     string      // of the job file and all its data
	Facts    []string    // what was understood of each table
	Warnings []string
}

// loader is a Job in the making.
type loader struct {
	*Job
	ctx    context.Context
	files  Files
	limits Limits
	digest hash.Hash
	tables []*table.Table // opened, and not yet described
}

// Load reads the job's data. It gives up with ctx's error when ctx ends.
func (s *Spec) Load(ctx context.Context, files Files, limits Limits) (*Job, error) {
	l := &loader{Job: &Job{Spec: s}, ctx: ctx, files: files, limits: limits, digest: sha256.New()}
	l.digest.Write(s.Text)
	load := l.loadHub
	if s.Model == FacilityModel {
		load = l.loadFacility
	}
	if err := load(); err != nil {
		return nil, err
	}
	if err := limits.admit(l.Problem.Memory(min(limits.Workers, s.Search.Islands.Count)) + l.populationBytes()); err != nil {
		return nil, fmt.Errorf("%s: %w", s.File, err)
	}
	if s.Search.start.File != "" {
		var err error
		if l.Start, err = l.readPlan(s.Search.start); err != nil {
			return nil, err
		}
	}
	l.describe()
	l.Hash = hex.EncodeToString(l.digest.Sum(nil))
	return l.Job, nil
}

// populationBytes covers the plans of a search, and their copy in a checkpoint.
func (l *loader) populationBytes() int64 {
	plans, extra := l.Search.Islands.Count*(l.Search.Islands.Population+1), 0
	if l.Search.Algorithm != IslandSearch {
		plans, extra = 2*l.Search.Thesis.Population+l.Search.Thesis.BestSets, 400*l.Search.Thesis.CacheSize
	}
	return int64(plans)*int64(200+24*len(l.Clients.List)) + int64(extra)
}

func (l *loader) read(name string) ([]byte, error) {
	data, err := l.files.Read(name, l.limits.DataBytes())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	fmt.Fprintf(l.digest, "\x00%d\x00", len(data))
	l.digest.Write(data)
	return data, l.ctx.Err()
}

// open opens a table. The words help to choose a sheet.
func (l *loader) open(source table.Source, sheetWords ...string) (*table.Table, error) {
	data, err := l.read(source.File)
	if err != nil {
		return nil, err
	}
	return l.openData(source, data, sheetWords...)
}

func (l *loader) openData(source table.Source, data []byte, sheetWords ...string) (*table.Table, error) {
	l.describe()
	options := table.Options{SheetWords: sheetWords, UnpackLimit: l.limits.unpackedBytes()}
	if l.Sites != nil {
		options.Known = l.Sites.List
	}
	t, err := table.Open(l.ctx, source, data, options)
	l.tables = append(l.tables, t)
	return t, err
}

// describe takes over what the tables read so far have to say, and lets go of them.
func (l *loader) describe() {
	for _, t := range l.tables {
		l.Facts = append(l.Facts, t.Name()+": "+strings.Join(t.Facts, "; "))
		l.Warnings = append(l.Warnings, t.Warnings...)
	}
	l.tables = nil
}

func (l *loader) warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, l.File+": "+fmt.Sprintf(format, args...))
}
