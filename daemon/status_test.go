package daemon

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"hubd/internal/fixture"
	"hubd/internal/output/result"
	"hubd/internal/run"
)

func TestStatusAndCancel(t *testing.T) {
	t.Parallel()
	s := newSite(t, "")
	s.drop("a.toml", endless)
	s.drop("b.toml", endless)
	s.serve()
	var status Status
	fixture.Await(t, "progress", func() bool {
		status = fixture.Must(ReadStatus(string(s.folders)))
		return len(status.Jobs) == 2 && status.Jobs[0].Cost != nil
	})
	if a, b := status.Jobs[0], status.Jobs[1]; !status.Daemon || a.Name != "a" || a.State != running || a.Generations == 0 || b.State != waiting {
		t.Errorf("the status is %+v", status)
	}
	if err := Run(t.Context(), s.options()); err == nil || !strings.Contains(err.Error(), "another daemon") {
		t.Errorf("a second daemon gives %v", err)
	}
	fixture.Check(t, Cancel(string(s.folders), "b"))
	s.log.Await(t, "job.failed", "b")
	fixture.Check(t, Cancel(string(s.folders), "a"))
	s.log.Await(t, "job.finished", "a")
	if stop := s.result("done/a").Search.StoppedBy; stop != result.Cancelled ||
		Cancel(string(s.folders), "a") == nil || Cancel(string(s.folders), "../x") == nil {
		t.Errorf("stopped by %s, or a job that is not there was cancelled", stop)
	}
}

func TestBoundShowsInTheStatusAndTheLog(t *testing.T) {
	s := newSite(t, "")
	s.write("inbox/proved.toml", strings.Replace(jobText(quick), "[hubs]", "[hubs]\ncount = 8", 1)) // every node is a hub
	s.drain()
	r := s.result("done/proved")
	j := fixture.Must(ReadStatus(string(s.folders))).Jobs[0]
	if j.Bound == nil || *j.Bound != *r.Bound || *j.GapPercent != *r.GapPercent || !j.Optimal {
		t.Errorf("the status is %+v", j)
	}

	progress := s.path(running, "a", progressFile)
	s.write("running/a/job/job.toml", "")
	tell := func(p run.Progress) { noteProgress(progress, JobStatus{Name: "a"}, p) }
	o := observer{log: newLogbook(s.log), attempt: attempt{name: "a", tell: tell}}
	o.progressed(run.Progress{Cost: new(200.0), Bound: new(150.0), GapPercent: new(25.0)})
	if j := statusOfClaimed(filepath.Dir(progress), true); j.State != running || *j.Bound != 150 || *j.GapPercent != 25 {
		t.Errorf("the status is %+v", j)
	}
	for _, want := range []string{fmt.Sprintf(`"bound":%v,"gap_percent":`, *r.Bound), `"optimal":true`, `"bound":150,"gap_percent":25`} {
		if !strings.Contains(s.log.String(), want) {
			t.Errorf("want %s in\n%s", want, s.log)
		}
	}
}
