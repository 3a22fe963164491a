package strict

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"hubd/internal/spell"
)

// Setting replaces the value of one key.
type Setting struct {
	path  []string // in lower case
	value any      // as the library decodes it
	line  int      // where the file states it; 0 where it does not
}

// Key is the dotted key.
func (s Setting) Key() string { return strings.Join(s.path, ".") }

// JSON is the value. What JSON cannot hold, such as inf, comes as text.
func (s Setting) JSON() json.RawMessage {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(s.value) != nil {
		encoder.Encode(fmt.Sprint(s.value)) // text cannot fail
	}
	return bytes.TrimSpace(text.Bytes())
}

// String is the setting for people: hubs.count = 4.
func (s Setting) String() string { return s.Key() + " = " + string(s.JSON()) }

var indexBrackets = strings.NewReplacer("[", ".", "]", "")

// splitKey takes a dotted key apart. An entry of a list may be written as in messages: modules[2].cost.
func splitKey(key string) []string {
	parts := strings.Split(indexBrackets.Replace(strings.ToLower(key)), ".")
	for at := range parts {
		parts[at] = strings.TrimSpace(parts[at])
	}
	return parts
}

// ParseSettings reads texts such as "hubs.count=4". A value that is not TOML, such as 30s or Lyon, is text.
func ParseSettings(texts []string) (settings []Setting, err error) {
	for _, text := range texts {
		setting, err := parseSetting(text)
		if err != nil {
			return nil, err
		}
		settings = append(settings, setting)
	}
	return settings, nil
}

func parseSetting(text string) (Setting, error) {
	key, value, found := strings.Cut(text, "=")
	s := Setting{path: splitKey(key), value: strings.TrimSpace(value)}
	if !found || slices.Contains(s.path, "") || len(s.path) > maxKeyParts {
		return s, fmt.Errorf("the setting %s is no key and value, as in hubs.count=4", spell.Quote(text))
	}
	if parsed, err := Parse("", []byte("value = "+value)); err == nil && len(parsed.values) == 1 {
		s.value = parsed.values["value"]
	} else if strings.IndexAny(strings.TrimSpace(value), `[{"'`) == 0 {
		return s, fmt.Errorf(`the value in the setting %s is no TOML: write a list as in hubs.closed=["Lyon", "Paris"]`, spell.Quote(text))
	}
	return s, nil
}

// With returns a copy of the whole document in which the settings are made, in order. Nothing of it is read yet.
func (t *Table) With(settings ...Setting) (*Table, error) {
	old := t.doc
	d := &document{file: old.file, lines: maps.Clone(old.lines), values: old.values, order: old.order, set: map[string]int{}, made: old.made}
	maps.Copy(d.set, old.set)
	for _, s := range settings {
		changed, err := replace(d.values, s.path, s.value)
		d.made++
		d.lines[s.Key()], d.set[s.Key()] = s.line, d.made
		if err != nil {
			return nil, (&Table{doc: d}).Errorf(s.Key(), "cannot be set: %w", err)
		}
		d.values = changed.(map[string]any)
	}
	return d.table("", d.values), nil
}

// none is the value with which a setting takes a key away.
const none = "none"

// replace returns a copy of a value, with another at the end of a path. It changes nothing that it is given.
func replace(old any, path []string, value any) (changed any, err error) {
	if len(path) == 0 {
		return value, nil
	}
	switch old := old.(type) {
	case nil:
		return replace(map[string]any{}, path, value)
	case string: // the name of a file is short for a table with that key
		return replace(map[string]any{"file": old}, path, value)
	case map[string]any:
		key := path[0]
		for other := range old {
			if strings.ToLower(other) == path[0] {
				key = other
			}
		}
		table := maps.Clone(old)
		if text, _ := value.(string); len(path) == 1 && strings.EqualFold(text, none) {
			delete(table, key)
			return table, nil
		}
		table[key], err = replace(old[key], path[1:], value)
		return table, err
	case []map[string]any, []any:
		list := asList(old)
		at := findEntry(list, path[0])
		if at < 0 {
			return nil, fmt.Errorf("the list has no entry with the name or the number %s", spell.Quote(path[0]))
		}
		list[at], err = replace(list[at], path[1:], value)
		return list, err
	}
	return replace(map[string]any{}, path, value)
}

// asList copies either kind of array that the library makes. It returns nil for anything else.
func asList(value any) (list []any) {
	tables, _ := value.([]map[string]any)
	for _, table := range tables {
		list = append(list, table)
	}
	items, _ := value.([]any)
	return append(list, items...)
}

// findEntry finds an entry of a list by its key "name", or else by its number from 1. It returns -1 for none.
func findEntry(list []any, word string) int {
	at := slices.IndexFunc(list, func(item any) bool {
		entry, _ := item.(map[string]any)
		name, _ := entry["name"].(string)
		return strings.ToLower(name) == word
	})
	if number, err := strconv.Atoi(word); at < 0 && err == nil && number >= 1 && number <= len(list) {
		return number - 1
	}
	return at
}

// Later is above 0 where a key comes from a later setting than another, below 0 the other way round, and else 0.
func (t *Table) Later(key, other string) int {
	return cmp.Compare(t.doc.set[t.path+key], t.doc.set[t.path+other])
}

// Exclusive is for a key that cannot stand beside some others. Where both are there, and one comes from a later setting,
// it removes the other. Call it before any of the keys is read.
func (t *Table) Exclusive(key string, others ...string) {
	for _, other := range others {
		switch order := t.Later(key, other); {
		case order > 0 && t.Has(key):
			delete(t.values, other)
		case order < 0 && t.Has(other):
			delete(t.values, key)
		}
	}
}
