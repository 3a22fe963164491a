package strict

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/exp/constraints"

	"hubd/internal/input/table"
	"hubd/internal/spell"
	"hubd/solver/figure"
)

// Text reads a string.
func (t *Table) Text(key string, into *string) {
	if text, ok := get[string](t, key, "text in quotes"); ok {
		*into = text
	}
}

// Choice reads one of some words.
func (t *Table) Choice(key string, into *string, words ...string) {
	text, ok := get[string](t, key, "text in quotes")
	if word := strings.ToLower(strings.TrimSpace(text)); slices.Contains(words, word) {
		*into = word
	} else if ok {
		t.Failf(key, `is %s, and must be one of "%s"`, spell.Quote(text), strings.Join(words, `", "`))
	}
}

// Names reads a list of strings, in which a whole number stands for its digits. One string is a list of one.
func (t *Table) Names(key string, into *[]string) {
	if t.IsText(key) {
		t.values[key] = []any{t.values[key]}
	}
	items, _ := get[[]any](t, key, `a list, as in ["a", "b"]`)
	for _, item := range items {
		switch name := item.(type) {
		case string:
			*into = append(*into, name)
		case int64:
			*into = append(*into, strconv.FormatInt(name, 10))
		default:
			t.Failf(key, "must hold only text in quotes")
		}
	}
}

// Bool reads true or false.
func (t *Table) Bool(key string, into *bool) {
	if value, ok := get[bool](t, key, "true or false"); ok {
		*into = value
	}
}

func (t *Table) number(key string) (float64, bool) {
	if _, whole := t.values[key].(int64); whole {
		x, _ := get[int64](t, key, "")
		return float64(x), true
	}
	return get[float64](t, key, "a number, without quotes")
}

// Between reads a number within bounds.
func (t *Table) Between(key string, into *float64, least, most float64) {
	if x, ok := t.number(key); ok && x >= least && x <= most {
		*into = x
	} else if ok {
		t.Failf(key, "is %v, and must be a number from %v to %v", x, least, most)
	}
}

// Amount reads a number that is not negative.
func (t *Table) Amount(key string, into *float64) { t.Between(key, into, 0, table.MaxNumber) }

// Positive reads a number above 0.
func (t *Table) Positive(key string, into *float64) {
	if x, ok := t.number(key); ok && x <= 0 {
		t.Failf(key, "is %v, and must be above 0", x)
	}
	t.Between(key, into, 1/table.MaxNumber, table.MaxNumber)
}

// Whole reads a whole number within bounds. It may be written as 1e3.
func Whole[T constraints.Signed](t *Table, key string, into *T, least, most T) {
	x, ok := t.number(key)
	whole, exact := t.values[key].(int64)
	if !exact && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		whole, exact = int64(x), true
	}
	if ok && exact && whole >= int64(least) && whole <= int64(most) {
		*into = T(whole)
	} else if ok {
		t.Failf(key, "is %v, and must be a whole number from %s to %s", t.values[key], figure.Text(float64(least)), figure.Text(float64(most)))
	}
}

// Duration reads a time with its unit.
func (t *Table) Duration(key string, into *time.Duration, least time.Duration) {
	const form = `a time in quotes and with its unit, as in "30s", "5m" or "1h"`
	text, ok := get[string](t, key, form)
	switch value, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(text, " ", ""))); {
	case !ok:
	case err != nil:
		t.Failf(key, "is %s, and must be %s", spell.Quote(text), form)
	case value < least:
		t.Failf(key, "is %s, and must be at least %v", spell.Quote(text), least)
	default:
		*into = value
	}
}

// Path is Text for the name of a file, which Paths then lists.
func (t *Table) Path(key string, into *string) {
	t.Text(key, into)
	if *into != "" && !slices.Contains(t.doc.paths, *into) {
		t.doc.paths = append(t.doc.paths, *into)
	}
}

// Paths lists the files that the whole document has named so far, each once.
func (t *Table) Paths() []string { return t.doc.paths }

// Refuse notes a fault if a key is present. The reason follows the key's name.
func (t *Table) Refuse(key, reason string) {
	if t.Has(key) {
		t.asked = append(t.asked, key)
		t.Failf(key, "%s", reason)
	}
}

// Name reads one place's name, which may be a whole number.
func (t *Table) Name(key string, into *string) {
	if number, ok := t.values[key].(int64); ok {
		t.values[key] = strconv.FormatInt(number, 10)
	}
	t.Text(key, into)
}
