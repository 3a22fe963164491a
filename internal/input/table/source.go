package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Source names a table, and settles what its file may leave open. Only File is required. A nil flag is left to the reader.
type Source struct {
	File      string
	Sheet     string
	Range     string              // such as "C3:CE83"
	Columns   map[string][]string // each role's headers, or its columns' letters; none leaves the role out
	Encoding  string
	Decimal   string // "." or ","
	Separator string
	Layout    string // "matrix" or "list"

	Labels     *bool // a matrix of numbers starts with a row and a column of labels
	Transpose  *bool // the places, or a matrix's origins, are the columns
	Totals     *bool // a row that is called a total is one, whatever its figures
	Candidates *bool // among several tables of places, this one lists the candidates

	MissingForbidden bool // a pair of places may have no distance
}

// TOML writes the source as the value of a job's key.
func (s Source) TOML() string {
	var keys, columns []string
	for _, key := range [][2]string{
		{"file", s.File}, {"sheet", s.Sheet}, {"range", s.Range}, {"encoding", s.Encoding},
		{"decimal", s.Decimal}, {"separator", s.Separator}, {"layout", s.Layout},
	} {
		if key[1] != "" {
			keys = append(keys, key[0]+" = "+tomlText(key[1]))
		}
	}
	flags := map[string]*bool{"labels": s.Labels, "transpose": s.Transpose, "totals": s.Totals, "candidates": s.Candidates}
	for _, key := range slices.Sorted(maps.Keys(flags)) {
		if flags[key] != nil {
			keys = append(keys, key+" = "+strconv.FormatBool(*flags[key]))
		}
	}
	if s.MissingForbidden {
		keys = append(keys, `missing = "forbidden"`)
	}
	for _, role := range slices.Sorted(maps.Keys(s.Columns)) {
		columns = append(columns, role+" = "+tomlTexts(s.Columns[role]))
	}
	if columns != nil {
		keys = append(keys, "columns = { "+strings.Join(columns, ", ")+" }")
	}
	if len(keys) == 1 {
		return tomlText(s.File)
	}
	return "{ " + strings.Join(keys, ", ") + " }"
}

func tomlTexts(texts []string) string {
	if len(texts) < 2 {
		return tomlText(strings.Join(texts, ""))
	}
	var quoted []string
	for _, text := range texts {
		quoted = append(quoted, tomlText(text))
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// tomlText quotes with TOML's escapes, which are fewer than Go's.
func tomlText(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case r == '"', r == '\\':
			quoted.WriteString(`\` + string(r))
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			fmt.Fprintf(&quoted, `\u%04X`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

// with writes the table's keys after a change, ready to paste into the job.
func (t *Table) with(change func(*Source)) string {
	source := t.source
	source.Columns = map[string][]string{}
	maps.Copy(source.Columns, t.source.Columns)
	change(&source)
	return source.TOML()
}

// MissingCure says how a table of distances may leave pairs out.
func (t *Table) MissingCure() string {
	return "forbid the links that have no distance, with " + t.with(func(s *Source) { s.MissingForbidden = true })
}
