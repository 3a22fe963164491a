package table_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"hubd/internal/fixture"
	"hubd/internal/input"
	"hubd/internal/input/strict"
	"hubd/internal/input/table"
	"hubd/internal/input/xlsx/xlsxtest"
	"hubd/internal/spell"
)

// scribe makes up tables whose places are called by the reader's special words.
type scribe struct {
	*rand.Rand
	names []string
}

func newScribe(seed int, words []string) scribe {
	s := scribe{Rand: fixture.Random(seed)}
	for count := 2 + s.IntN(5); len(s.names) < count; {
		name := words[s.IntN(len(words))]
		if s.chance(8) {
			name = words[s.IntN(60)] // a word for a total
		}
		name = norm.NFC.String(name)
		name = s.pick(name, strings.ToUpper(name), strings.ToUpper(string([]rune(name)[:1]))+string([]rune(name)[1:]))
		if spell.Key(name) != "" && !slices.ContainsFunc(s.names, func(other string) bool { return spell.Key(other) == spell.Key(name) }) {
			s.names = append(s.names, name)
		}
	}
	return s
}

func (s scribe) chance(oneIn int) bool         { return s.IntN(oneIn) == 0 }
func (s scribe) pick(choices ...string) string { return choices[s.IntN(len(choices))] }
func (s scribe) amount() float64               { return float64(1 + s.IntN(20)) } // small, so that some are sums by chance

// save writes rows of cells between bars in one of the ordinary ways.
func (s scribe) save(rows []string) string {
	if s.chance(3) {
		rows = slices.Insert(rows, 0, s.pick("Our network", "# exported", "Plan 2026\n", "Week|12\n"))
	}
	if s.chance(4) {
		rows = append(rows, s.pick("\nSource: sales", "# end", ""))
	}
	text := strings.Join(rows, "\n") + "\n"
	if s.chance(4) {
		return xlsxtest.Of(strings.ReplaceAll(text, "#1", "'#1"))
	}
	text = strings.NewReplacer("|", s.pick(",", ";", "\t", ", "), "\n", s.pick("\n", "\r\n")).Replace(text)
	if s.chance(5) {
		return fixture.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
	}
	return text
}

// customers returns a job with its files, and each place's traffic. So does nodes.
func (s scribe) customers() (job string, files input.Bundle, traffic []float64) {
	placed, total := s.chance(2), 0.0
	rows, roads := []string{s.pick("name", "Customer", "City") + map[bool]string{true: "|x|y|demand", false: "|demand"}[placed]}, "site,customer,km\n"
	for _, name := range s.names {
		demand, position := s.amount(), ""
		if demand == total {
			demand++ // else nothing would tell a place called "Total" from a total
		}
		if placed {
			position = fmt.Sprintf("|%v|%v", s.amount(), s.amount())
		}
		rows, traffic, total = append(rows, fmt.Sprintf("%s%s|%v", name, position, demand)), append(traffic, demand), total+demand
		roads += "Paris," + name + ",1\n"
	}
	if s.chance(3) {
		rows = append(rows, fmt.Sprintf("Grand Total%s|%v", map[bool]string{true: "||"}[placed], total))
	}
	files = input.Bundle{"s": []byte("name,x,y\nParis,0,0"), "c": []byte(s.save(rows)), "d": []byte(roads)}
	return "sites = 's'\ncustomers = 'c'\ndistances = 'd'", files, traffic
}

func (s scribe) nodes() (job string, files input.Bundle, traffic []float64) {
	n, total := len(s.names), 0.0
	list := []string{s.pick("from|to|amount", "Origin|Destination|Parcels", "")}
	matrix, places, roads := []string{s.pick("", "from", "City") + "|" + strings.Join(s.names, "|")}, []string{"name|x|y"}, "origin,destination,km\n"
	traffic = make([]float64, n)
	for i, from := range s.names {
		matrix, places = append(matrix, from), append(places, fmt.Sprintf("%s|%v|%v", from, s.amount(), s.amount()))
		for j, to := range s.names {
			flow := 0.0
			if i != j {
				flow = s.amount()
				list, roads = append(list, fmt.Sprintf("%s|%s|%v", from, to, flow)), roads+from+","+to+",1\n"
			}
			matrix[i+1] += fmt.Sprintf("|%v", flow)
			traffic[i], traffic[j], total = traffic[i]+flow, traffic[j]+flow, total+flow
		}
	}
	if s.chance(3) {
		list = append(list, fmt.Sprintf("Grand Total||%v", total))
	}
	files = input.Bundle{"f": []byte(s.pick(s.save(list), s.save(matrix))), "n": []byte(s.save(places)), "d": []byte(roads)}
	return "flows = 'f'\n" + s.pick("nodes = 'n'", "distances = 'd'"), files, traffic
}

func TestNoRowIsLostInSilence(t *testing.T) {
	words, rounds, whole := table.SpecialWords(), fixture.Rounds(400, 20000), 0
	for seed := range rounds {
		s := newScribe(seed, words)
		job, files, traffic := []func() (string, input.Bundle, []float64){s.customers, s.nodes}[seed%2]()
		top := fixture.Must(strict.Parse("job", []byte("[network]\n"+job)))
		r := input.NewReader(t.Context(), &input.Data{}, "job", nil, files, input.Limits{Memory: 1 << 28})
		var err error
		if seed%2 == 0 {
			err = r.ReadSupply(input.ParseSupply(top))
		} else {
			_, err = r.ReadNodes(input.ParseNodes(top))
		}
		if err != nil {
			continue
		}
		r.Finish()
		if slices.Equal(r.Clients.List, s.names) && slices.Equal(r.Traffic, traffic) {
			whole++
			continue
		}
		// A row that has the word for a total and its figures, or the words of a header, is one for all that anyone can tell.
		told := slices.ContainsFunc(r.Warnings, func(warning string) bool { return strings.Contains(warning, " is taken for ") })
		if !told {
			t.Errorf("seed %d: %q with %v loads as %q with %v", seed, s.names, traffic, r.Clients.List, r.Traffic)
		}
	}
	if whole < rounds/2 {
		t.Errorf("only %d of %d tables load", whole, rounds)
	}
}
