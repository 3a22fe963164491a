package input

import (
	"unicode/utf8"

	"hubd/internal/input/strict"
	"hubd/internal/input/table"
)

// ParseSource reads a key that names a table: a file, or a table of keys that say how to read one.
func ParseSource(t *strict.Table, key string) (source table.Source) {
	if !t.IsTable(key) {
		t.Path(key, &source.File)
	} else {
		keys := t.Section(key)
		keys.Path("file", &source.File)
		keys.Text("sheet", &source.Sheet)
		keys.Text("range", &source.Range)
		keys.Text("encoding", &source.Encoding)
		keys.Choice("decimal", &source.Decimal, ".", ",")
		keys.Choice("layout", &source.Layout, "matrix", "list")
		if key == "distances" {
			var missing string
			keys.Choice("missing", &missing, "forbidden")
			source.MissingForbidden = missing != ""
		} else {
			keys.Refuse("missing", "is only for network.distances")
		}
		if keys.Text("separator", &source.Separator); utf8.RuneCountInString(source.Separator) > 1 {
			keys.Failf("separator", "must be one character")
		}
		if keys.Has("labels") {
			source.Labels = new(bool)
		}
		keys.Bool("labels", source.Labels)
		columns := keys.Section("columns")
		source.Columns = map[string]string{}
		for _, role := range columns.Keys() {
			var header string
			columns.Text(role, &header)
			source.Columns[role] = header
		}
	}
	if t.Has(key) && source.File == "" {
		t.Failf(key, "names no file")
	}
	return source
}
