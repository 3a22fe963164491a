// Package strict reads TOML so that no slip passes: an unknown key, a wrong type and a value out of range are errors
// that name the file and the key. Keys and fixed words may be in any case.
package strict

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

type document struct {
	file   string
	lines  map[string]int
	tables []*Table
	fault  error // the first
	paths  []string

	values map[string]any // as the library decodes them, with the settings made
	order  []toml.Key     // every key, in the order of the file
	set    map[string]int // for each key that a setting has replaced, the number of the last that did
	made   int            // settings so far
}

// Table is a TOML table. Its getters leave their target as it is where the key is absent or wrong, and Err tells
// afterwards whether anything was wrong.
type Table struct {
	doc    *document
	path   string         // with a final point; "" at the top
	values map[string]any // by key in lower case, as the library decodes them
	asked  []string
}

const unreadable = "\ufffd"

// Parse reads a document in any encoding that table.Decode knows. The file's name is for errors.
func Parse(file string, data []byte) (*Table, error) {
	if len(data) > MaxSize {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %s", file, figure.Megabytes(MaxSize))
	}
	text, err := table.Decode(data, "", nil)
	if err != nil {
		// An unknown code page does no harm in a comment. The getters refuse it in a value.
		text, err = table.Decode(bytes.ToValidUTF8(data, []byte(unreadable)), "", nil)
	}
	if err != nil {
		return nil, table.InFile(file, err)
	}
	lines, line, err := guard(text.Content)
	if err != nil {
		return nil, fmt.Errorf("%s, line %d: %w", file, line, err)
	}
	var values map[string]any
	meta, err := toml.Decode(text.Content, &values)
	if err != nil {
		if fault, ok := errors.AsType[toml.ParseError](err); ok {
			return nil, fmt.Errorf("%s, line %d: %.300s", file, fault.Position.Line, spell.Printable(fault.Message))
		}
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return (&document{file: file, lines: lines, values: values, order: meta.Keys()}).table("", values), nil
}

func (d *document) table(path string, values map[string]any) *Table {
	t := &Table{doc: d, path: path, values: map[string]any{}}
	d.tables = append(d.tables, t)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lower := strings.ToLower(key)
		if _, taken := t.values[lower]; taken {
			t.Failf(lower, "is given twice")
		}
		t.values[lower] = values[key]
	}
	return t
}

// Err returns the first key of the whole document that no getter asked for, else the first fault.
func (t *Table) Err() error {
	for _, part := range t.doc.tables {
		for _, key := range part.Keys() {
			if !slices.Contains(part.asked, key) {
				return fmt.Errorf("%s: unknown key %s%s", part.place(key), spell.Quote(part.path+key), part.hint(key))
			}
		}
	}
	return t.doc.fault
}

func (t *Table) hint(key string) string {
	for _, other := range t.doc.tables {
		if section := strings.TrimSuffix(other.path, "."); slices.Contains(other.asked, key) && strings.Count(other.path, ".") < 2 {
			if section == "" {
				return " (it belongs at the top, above every section)"
			}
			return fmt.Sprintf(" (it belongs in [%s])", section)
		}
	}
	if _, edits := spell.Nearest(key, t.asked); edits > max(2, len(key)/3) {
		return " (known here: " + strings.Join(slices.Compact(slices.Sorted(slices.Values(t.asked))), ", ") + ")"
	}
	return spell.Hint(key, t.asked)
}

func (t *Table) place(key string) string {
	if line := t.doc.lines[t.path+key]; line > 0 {
		return fmt.Sprintf("%s, line %d", t.doc.file, line)
	}
	return t.doc.file
}

// Errorf makes an error that begins with the key's place and name.
func (t *Table) Errorf(key, format string, args ...any) error {
	return fmt.Errorf("%s: %s %w", t.place(key), spell.Printable(t.path+key), fmt.Errorf(format, args...))
}

// Failf notes a fault of a key, for Err.
func (t *Table) Failf(key, format string, args ...any) {
	t.doc.fault = cmp.Or(t.doc.fault, t.Errorf(key, format, args...))
}

// Keys lists the keys that are present.
func (t *Table) Keys() []string { return slices.Sorted(maps.Keys(t.values)) }

// Has reports whether a key is present.
func (t *Table) Has(key string) bool { return t.values[key] != nil }

// IsTable reports whether a key holds a table.
func (t *Table) IsTable(key string) bool {
	_, ok := t.values[key].(map[string]any)
	return ok
}

// IsText reports whether a key holds a string.
func (t *Table) IsText(key string) bool {
	_, ok := t.values[key].(string)
	return ok
}

// Require notes a fault for each key that is absent.
func (t *Table) Require(keys ...string) {
	for _, key := range keys {
		if !t.Has(key) {
			t.Failf(key, "is missing")
		}
	}
}

// get returns a key's value if it has the type, which the words describe.
func get[T any](t *Table, key, words string) (T, bool) {
	t.asked = append(t.asked, key)
	value, ok := t.values[key].(T)
	if !ok && t.Has(key) {
		t.Failf(key, "must be %s", words)
	} else if !t.IsTable(key) && strings.Contains(fmt.Sprint(value), unreadable) {
		t.Failf(key, "has a character that is not UTF-8: save the file as UTF-8")
	}
	return value, ok
}

// Section returns the table under a key, which is empty where the key is absent.
func (t *Table) Section(key string) *Table {
	values, _ := get[map[string]any](t, key, "a table")
	return t.doc.table(t.path+key+".", values)
}

// Sections returns the tables of an array, at most limit of them.
func (t *Table) Sections(key string, limit int) []*Table {
	t.asked = append(t.asked, key)
	list, headed := t.values[key].([]map[string]any)
	if !headed {
		items, _ := get[[]any](t, key, "a list of tables, as in [{ ... }]")
		for _, item := range items {
			values, ok := item.(map[string]any)
			if !ok {
				t.Failf(key, "must be a list of tables, as in [{ ... }]")
				return nil
			}
			list = append(list, values)
		}
	}
	if len(list) > limit {
		t.Failf(key, "has %d entries, and the limit is %d", len(list), limit)
		return nil
	}
	var tables []*Table
	for i, values := range list {
		tables = append(tables, t.doc.table(fmt.Sprintf("%s%s[%d].", t.path, key, i+1), values))
	}
	return tables
}
