package strict

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"hubd/internal/spell"
)

// Group is a named table of settings.
type Group struct {
	Name     string
	Settings []Setting
}

// Groups reads the tables under a top-level key as settings, in the order of the file. Their names keep their case.
func (t *Table) Groups(key string) (groups []Group) {
	tables, _ := get[map[string]any](t, key, "a table")
	for _, name := range t.doc.inOrder(tables, []string{key}) {
		values, ok := tables[name].(map[string]any)
		if !ok {
			t.Failf(key+"."+strings.ToLower(name), "must be a table of the keys to replace, as in [%s.%s]", key, spell.Quote(name))
		}
		groups = append(groups, Group{name, t.doc.settings(values, []string{key, name}, nil)})
	}
	return groups
}

// Choices reads a top-level table whose keys each have a list of values, and returns a setting for each value.
func (t *Table) Choices(key string) (choices [][]Setting) {
	values, _ := get[map[string]any](t, key, "a table")
	for _, s := range t.doc.settings(values, []string{key}, nil) {
		var choice []Setting
		for _, value := range asList(s.value) {
			choice = append(choice, Setting{s.path, value, s.line})
		}
		if choice == nil {
			t.Failf(key+"."+s.Key(), "must be a list of the values to try, as in [3, 4, 5]")
		}
		choices = append(choices, choice)
	}
	return choices
}

// settings lists the keys of a table that stands at a place in the file, and of the tables in it. A table that is empty,
// or names a file, is one value.
func (d *document) settings(values map[string]any, place, path []string) (list []Setting) {
	for _, key := range d.inOrder(values, place) {
		here, whole := append(slices.Clip(place), key), slices.Concat(path, splitKey(key))
		if inner, ok := values[key].(map[string]any); ok && len(inner) > 0 && (inner["file"] == nil || len(whole) == 1) {
			list = append(list, d.settings(inner, here, whole)...)
		} else {
			list = append(list, Setting{whole, values[key], d.lines[strings.ToLower(strings.Join(here, "."))]})
		}
	}
	return list
}

// inOrder sorts the keys of a table by where they first stand in the file.
func (d *document) inOrder(values map[string]any, place []string) []string {
	first := map[string]int{}
	for at, key := range slices.Backward(d.order) {
		if len(key) > len(place) && strings.EqualFold(key[0], place[0]) && slices.Equal(key[1:len(place)], place[1:]) {
			first[key[len(place)]] = at - len(d.order) // below 0, so that keys from settings come last
		}
	}
	return slices.SortedFunc(maps.Keys(values), func(a, b string) int { return cmp.Or(cmp.Compare(first[a], first[b]), cmp.Compare(a, b)) })
}

// Skip accepts top-level keys without reading them.
func (t *Table) Skip(keys ...string) { t.asked = append(t.asked, keys...) }
