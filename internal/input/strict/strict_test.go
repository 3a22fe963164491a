package strict

import (
	"strings"
	"testing"
	"time"
)

type settings struct {
	count int
	rate  float64
	wait  time.Duration
	name  string
}

func read(text string) (s settings, err error) {
	top, err := Parse("a.toml", []byte(text))
	if err != nil {
		return s, err
	}
	Whole(top, "count", &s.count, 0, 5000)
	top.Amount("rate", &s.rate)
	top.Text("name", &s.name)
	top.Section("search").Duration("wait", &s.wait, 0)
	return s, top.Err()
}

func TestOrdinaryFormsAreRead(t *testing.T) {
	want := settings{1000, 2, 90 * time.Second, `[[[[[[[[[[ # a.b.c.d.e.f.g.h.i`}
	plain := "count = 1e3 # [[[[[[[[[[ \"\nRate = 2\nname = '''" + want.name + "'''\n[SEARCH]\nwait = \"1m 30s\"\n"
	for _, text := range []string{plain, "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"), "# \xcf\xf0\xe8\xe2\xe5\xf2\n" + plain} {
		if got, err := read(text); got != want || err != nil {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

var faults = map[string]string{
	"\ncuont = 1":                                  `a.toml, line 2: unknown key "cuont" (did you mean "count"?)`,
	"wait = \"1s\"":                                "it belongs in [search]",
	"[search]\ncount = 1":                          "it belongs at the top",
	"count = 1\nCOUNT = 2":                         "count is given twice",
	"count = -1":                                   "line 1: count is -1",
	"count = 1.5":                                  "must be a whole number",
	"rate = nan":                                   "rate is NaN",
	"rate = inf":                                   "rate is +Inf",
	"rate = \"2\"":                                 "without quotes",
	"[search]\n\nwait = 30":                        "line 3: search.wait must be a time",
	"search = 3":                                   "must be a table",
	"\n\ncount = = 1":                              "a.toml, line 3",
	"name = \"\xcf\xf0\xe8\xe2\"":                  "not UTF-8",
	"a = " + strings.Repeat("[", MaxSize-4):        "nested more than",
	strings.Repeat("[", MaxSize):                   "nested more than",
	"a = " + strings.Repeat("{b=", 1000):           "nested more than",
	strings.Repeat("a.", 9000) + "a = 1":           "dotted key",
	"[" + strings.Repeat(`"a".`, 9000) + "a]":      "dotted key",
	"x = {" + strings.Repeat("a.", 9000) + "a = 1": "dotted key",
	strings.Repeat("#", MaxSize+1):                 "larger than the limit",
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range faults {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %q", text, err, want)
		}
	}
}

func depth(value any) (deepest int) {
	switch v := value.(type) {
	case map[string]any:
		for _, item := range v {
			deepest = max(deepest, 1+depth(item))
		}
	case []any:
		for _, item := range v {
			deepest = max(deepest, 1+depth(item))
		}
	}
	return deepest
}

// FuzzParse looks for a panic, and for a document that nests past the guard.
func FuzzParse(f *testing.F) {
	for text := range faults {
		f.Add(text[:min(len(text), 100)])
	}
	f.Add("a = \"\"\"x\"\"\"\"\nb = '\\'\nc = [[[[[[[[1]]]]]]]]")
	f.Fuzz(func(t *testing.T, text string) {
		read(text)
		if top, err := Parse("a.toml", []byte(text)); err == nil && depth(top.values) > (maxNesting+2)*maxKeyParts {
			t.Errorf("nested %d deep", depth(top.values))
		}
	})
}
