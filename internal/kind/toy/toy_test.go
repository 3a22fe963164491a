package toy

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hubd"
	"hubd/internal/fixture"
	"hubd/internal/job"
)

func TestNewModelLoadsSolvesAndReportsWithNoOtherChange(t *testing.T) {
	job.Kinds = append(job.Kinds, Kind)
	options := hubd.Options{Generations: 20, Files: map[string][]byte{
		"job.toml": []byte("model = 'masts'\n[network]\nsites = 'hills'\ncustomers = 'villages'\n[masts]\ncost = 10\n[vary]\nmasts.count = [1]"),
		"hills":    []byte("name,x,y\nWest,0,1\nMiddle,5,0\nEast,10,1\n"),
		"villages": []byte("name,x,y,demand\nA,0,0,2\nB,10,0,3\n"),
	}}
	r := fixture.Must(hubd.Solve(t.Context(), "job.toml", options))
	if !slices.Equal(r.OpenNames(), []string{"West", "East"}) || *r.Cost != 25 || r.Breakdown["masts"] != 20 || *r.Scenarios[0].Cost != 135 {
		t.Errorf("got %s", fixture.Must(r.JSON()))
	}
	dir := t.TempDir()
	fixture.Check(t, r.Save(dir))
	for file, want := range map[string]string{"report.html": "open masts", "plan-masts.csv": "mast,load,capacity,cost\nWest,2,,10\n"} {
		if text := fixture.Must(os.ReadFile(filepath.Join(dir, file))); !bytes.Contains(text, []byte(want)) {
			t.Errorf("%s lacks %q:\n%s", file, want, text)
		}
	}
	options.Files["plan"] = fixture.Must(r.JSON())
	if checked := fixture.Must(hubd.Check(t.Context(), "job.toml", "plan", options)); *checked.Cost != 25 || !strings.Contains(checked.Summary(false), "Mast") {
		t.Errorf("the check gives\n%s", checked.Summary(false))
	}
}
