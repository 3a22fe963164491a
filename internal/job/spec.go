package job

import (
	"fmt"
	"math"

	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/kind"
)

// Format is the version of the job format.
const Format = 1

// Spec is a job file, checked as far as that can be done without its data.
type Spec struct {
	File   string // its name, for errors
	Text   []byte // its content
	Model  string
	Nouns  kind.Nouns
	Search Search

	keys  kind.Keys
	paths []string
}

// Parse reads a job file.
func Parse(file string, text []byte) (*Spec, error) {
	top, err := strict.Parse(file, text)
	if err != nil {
		return nil, err
	}
	if len(top.Keys()) == 0 {
		return nil, fmt.Errorf(`%s: the job is empty; it needs at least model = %q and a [network]`, file, Kinds[0].Name)
	}
	format := Format
	strict.Whole(top, "format", &format, 1, math.MaxInt32)
	if format > Format {
		return nil, top.Errorf("format", "is %d, and this hubd reads up to %d: upgrade it", format, Format)
	}
	model := parseKind(top)
	s := &Spec{File: file, Text: text, Model: model.Name, keys: model.Parse(top), Search: parseSearch(top)}
	s.Nouns, s.paths = s.keys.Nouns(), top.Paths()
	return s, top.Err()
}

// DataFiles lists the files that the job names, each once.
func (s *Spec) DataFiles() []string { return s.paths }

// Bundle reads every file that the job names.
func (s *Spec) Bundle(files input.Files, limits input.Limits) (input.Bundle, error) {
	bundle, left := input.Bundle{}, limits.DataBytes()
	for _, name := range s.DataFiles() {
		data, err := files.Read(name, left)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		bundle[name], left = data, left-int64(len(data))
	}
	return bundle, nil
}
