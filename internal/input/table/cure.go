package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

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
	if s.Labels != nil {
		keys = append(keys, "labels = "+strconv.FormatBool(*s.Labels))
	}
	if s.MissingForbidden {
		keys = append(keys, `missing = "forbidden"`)
	}
	for _, role := range slices.Sorted(maps.Keys(s.Columns)) {
		columns = append(columns, role+" = "+tomlText(s.Columns[role]))
	}
	if columns != nil {
		keys = append(keys, "columns = { "+strings.Join(columns, ", ")+" }")
	}
	if len(keys) == 1 {
		return tomlText(s.File)
	}
	return "{ " + strings.Join(keys, ", ") + " }"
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
	change(&source)
	return source.TOML()
}

// MissingCure says how a table of distances may leave pairs out.
func (t *Table) MissingCure() string {
	return "forbid the links that have no distance, with " + t.with(func(s *Source) { s.MissingForbidden = true })
}
