package job

import (
	"fmt"
	"math"
	"slices"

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

	Settings []strict.Setting // the keys that are replaced in the text

	// Scenarios is nil unless the job is a study. The job as it stands is not among them.
	Scenarios []Scenario

	keys      kind.Keys
	otherData bool // a scenario with other data than the job for which the start was written
	paths     []string
}

// Parse reads a job file, with some of its keys replaced.
func Parse(file string, text []byte, settings ...strict.Setting) (*Spec, error) {
	top, err := strict.Parse(file, text)
	if err != nil {
		return nil, err
	}
	if len(top.Keys()) == 0 {
		return nil, fmt.Errorf(`%s: the job is empty; it needs at least model = %q and a [network]`, file, Kinds[0].Name)
	}
	if top, err = top.With(settings...); err != nil {
		return nil, err
	}
	s := &Spec{File: file, Text: text, Settings: settings}
	if err := s.parseKeys(top); err != nil {
		return nil, err
	}
	return s, s.parseStudy(top)
}

// parseKeys reads all but the study.
func (s *Spec) parseKeys(top *strict.Table) error {
	format := Format
	strict.Whole(top, "format", &format, 1, math.MaxInt32)
	if format > Format {
		return top.Errorf("format", "is %d, and this hubd reads up to %d: upgrade it", format, Format)
	}
	model := parseKind(top)
	s.Model, s.keys, s.Search = model.Name, model.Parse(top), parseSearch(top)
	s.Nouns, s.paths = s.keys.Nouns(), top.Paths()
	top.Skip(studyKeys...)
	return top.Err()
}

// identity is the job's text with its settings, from which the hash of a loaded job starts.
func (s *Spec) identity() []byte {
	text := slices.Clip(s.Text)
	for _, setting := range s.Settings {
		text = fmt.Appendf(text, "\x00%s", setting)
	}
	return text
}

// DataFiles lists the files that the job and its scenarios name, each once.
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
