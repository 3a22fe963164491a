package daemon

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"hubd/internal/fixture"
	"hubd/internal/generate"
	"hubd/internal/output/result"
	"hubd/islands"
)

const (
	quick   = "[search]\ngenerations = 2\n"
	endless = "[search]\ntime_limit = '1h'\n"
)

// site is a job directory with a config, on which daemons come and go.
type site struct {
	*testing.T
	folders
	log    *fixture.Log
	reload chan os.Signal
}

func newSite(t *testing.T, config string) *site {
	s := &site{t, folders(t.TempDir()), &fixture.Log{}, make(chan os.Signal)}
	fixture.Check(t, s.create())
	if !strings.Contains(config, "settle_time") {
		config = "settle_time = '30ms'\n" + config
	}
	s.write("hubd.toml", config)
	for name, data := range generate.Hub(8, 1) {
		if name != "job.toml" {
			s.write("inbox/"+name, string(data))
		}
	}
	return s
}

func (s *site) write(name, content string) {
	fixture.Write(s, string(s.folders), map[string]string{name: content})
}

func jobText(search string) string { return string(generate.Hub(8, 1)["job.toml"]) + search }

func (s *site) drop(file, search string) { s.write("inbox/"+file, jobText(search)) }

func (s *site) options() Options {
	return Options{Dir: string(s.folders), Config: s.path("hubd.toml"), Log: s.log, Reload: s.reload}
}

func (s *site) serve() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- Run(ctx, s.options()) }()
	stop = sync.OnceFunc(func() {
		cancel()
		fixture.Check(s, <-ended)
	})
	s.Cleanup(stop)
	return stop
}

func (s *site) drain() {
	options := s.options()
	options.Drain = true
	fixture.Check(s, Run(s.Context(), options))
}

func (s *site) list(folder string) (names []string) {
	for _, entry := range fixture.Must(os.ReadDir(s.path(folder))) {
		names = append(names, entry.Name())
	}
	return names
}

func (s *site) expect(folder string, want ...string) {
	s.Helper()
	if got := s.list(folder); !slices.Equal(got, want) {
		s.Errorf("%s holds %q, want %q\n%s", folder, got, want, s.log)
	}
}

func (s *site) result(folder string) (r result.Result) {
	s.Helper()
	if !readJSON(s.path(folder, "result.json"), &r) {
		s.Fatalf("%s has no result\n%s", folder, s.log)
	}
	return r
}

func TestJobsEndInDoneOrFailedTheOldestFirst(t *testing.T) {
	s := newSite(t, "data_wait = '50ms'")
	s.write("secret.csv", "1")
	bad := map[string]string{
		"empty": "", "misspelt": jobText("[serach]"), "outside": strings.Replace(jobText(""), "nodes.csv", "../secret.csv", 1),
		"missing": strings.Replace(jobText(""), "nodes.csv", "absent.csv", 1), "pipe": strings.Replace(jobText(""), "nodes.csv", "pipe", 1),
		"impossible": strings.Replace(jobText(""), "[hubs]", "[hubs]\ncount = 9", 1),
	}
	for name, text := range bad {
		s.write("inbox/"+name+".toml", text)
	}
	fixture.Check(t, syscall.Mkfifo(s.path(inbox, "pipe"), 0o666))
	s.write("inbox/two/a.toml", "")
	s.write("inbox/two/b.toml", "")
	for age, name := range []string{"a", "c", "b"} {
		s.drop(name+".toml", quick)
		fixture.Check(t, os.Chtimes(s.path(inbox, name+".toml"), time.Time{}, time.Now().Add(-time.Duration(age+1)*time.Hour)))
	}
	for _, name := range []string{".hidden.toml", "a.toml~", "b.toml.part", "~$c.toml", "notes/read.me"} {
		s.write("inbox/"+name, "x")
	}
	s.drain()
	s.expect(inbox, ".hidden.toml", "a.toml~", "b.toml.part", "flows.csv", "nodes.csv", "notes", "pipe", "~$c.toml")
	s.expect(running)
	s.expect("done/a", "a.toml", "plan-assignment.csv", "plan-hubs.csv", "plan-links.csv", "report.html", "result.json")
	causes := map[string]string{"empty": "is empty", "misspelt": `did you mean "search"`, "outside": "leads outside", "missing": "no such file",
		"pipe": "not a regular file", "impossible": "9 hubs are asked for", "two": "holds 2 .toml files"}
	s.expect(failed, slices.Sorted(maps.Keys(causes))...)
	for name, cause := range causes {
		if r := s.result("failed/" + name); !strings.Contains(r.Message, cause) || s.log.Await(t, "job.failed", name).Error != r.Message {
			t.Errorf("%s failed with %q, want %q", name, r.Message, cause)
		}
	}
	var order []string
	for _, e := range s.log.Events(t, "job.finished", "") {
		if r := s.result("done/" + e.Job); e.Cost != *r.Cost || !slices.Equal(e.Hubs, r.OpenNames()) || e.Result != s.path(done, e.Job, "result.json") {
			t.Errorf("the log says %+v", e)
		}
	}
	for _, e := range s.log.Events(t, "job.started", "")[:3] {
		order = append(order, e.Job)
	}
	if !slices.Equal(order, []string{"b", "c", "a"}) {
		t.Errorf("the first to start were %q", order)
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	s := newSite(t, "")
	long := strings.Repeat("é", 125)
	for range 2 {
		for _, file := range []string{"a.TOML", "-odd \n\xff$(name).toml", long + ".toml"} {
			s.drop(file, quick)
		}
		s.drain()
	}
	fixture.Check(t, os.CopyFS(s.path(inbox, "a"), os.DirFS(s.path(done, "a"))))
	fixture.Write(t, s.path(inbox, "a"), generate.Hub(8, 1))
	fixture.Check(t, os.Remove(s.path(inbox, "a", "job.toml")))
	s.drain()
	s.expect(done, "-odd __$(name)", "-odd __$(name).2", "a", "a.2", "a.3", long[:200], long[:200]+".2")
	if s.result("done/a.3").Job != "a.3" || !exists(s.path(done, "a.3", "result.json.submitted")) {
		t.Errorf("the job that brought a result has %q", s.list("done/a.3"))
	}
}

// A crash may come after any step of a claim or of a delivery.
func TestJobEndsOnceFromEveryStep(t *testing.T) {
	solved := func(s *site, c *claim) answer {
		d := &daemon{log: newLogbook(io.Discard), life: t.Context(), pool: fixture.Must(islands.NewPool(1))}
		defer d.pool.Close()
		a, _ := d.solveHere(t.Context(), fixture.Must(loadConfig(s.options())), c, nil)
		return a
	}
	steps := []func(s *site, c *claim) error{
		func(_ *site, c *claim) error { return os.Mkdir(c.path(), 0o777) },
		func(_ *site, c *claim) error { return c.update(func(t *ticket) { t.Format, t.ID = ticketFormat, "x" }) },
		func(s *site, c *claim) error { s.write("running/a/copy/job.toml", "half"); return nil },
		func(_ *site, c *claim) error { return errors.Join(c.adoptCopy(), c.copyIn("a")) },
		func(_ *site, c *claim) error { return c.adoptCopy() },
		func(s *site, c *claim) error { s.write("running/a/done.tmp/result.json", "half"); return nil },
		func(s *site, c *claim) error { return c.stage(solved(s, c)) },
		func(_ *site, c *claim) error { return c.join() },
		func(_ *site, c *claim) error { _, err := c.publish(); return err },
	}
	for crash := range steps {
		s := newSite(t, "")
		fixture.Write(t, s.path(inbox, "a"), generate.Hub(8, 1))
		s.drop("a/job.toml", quick)
		c := &claim{dir: s.folders, name: "a"}
		for _, step := range steps[:crash+1] {
			fixture.Check(t, step(s, c))
		}
		s.drain()
		s.expect(running)
		s.expect(done, "a")
		if s.result("done/a").Cost == nil || len(s.list("done/a")) != 8 {
			t.Errorf("after step %d the job's folder has %q", crash, s.list("done/a"))
		}
	}
}

func TestSlowCopyLateDataAndDeletedInbox(t *testing.T) {
	s := newSite(t, "settle_time = '1s'\ndata_wait = '1h'\nrescan_interval = '50ms'")
	s.serve()
	s.log.Await(t, "daemon.ready", "")
	fixture.Check(t, os.RemoveAll(s.path(inbox)))
	fixture.Await(t, "a new inbox", func() bool { return exists(s.path(inbox)) })
	files := generate.Hub(8, 1)
	s.drop("late.toml", quick)
	time.Sleep(1200 * time.Millisecond)
	s.write("inbox/nodes.csv", string(files["nodes.csv"]))
	for flows, part := string(files["flows.csv"]), 1; part <= 30; part++ {
		s.write("inbox/flows.csv", flows[:len(flows)*part/30])
		time.Sleep(50 * time.Millisecond)
	}
	s.log.Await(t, "job.finished", "late")
}

func TestStatusAndCancel(t *testing.T) {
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
	if stop := s.result("done/a").Search.StoppedBy; stop != result.Cancelled || Cancel(string(s.folders), "a") == nil || Cancel(string(s.folders), "../x") == nil {
		t.Errorf("stopped by %s, or a job that is not there was cancelled", stop)
	}
}

// suspended leaves an endless job in running/, with a checkpoint.
func suspended(t *testing.T) *site {
	s := newSite(t, "")
	s.drop("a.toml", endless)
	stop := s.serve()
	fixture.Await(t, "a second of search", func() bool {
		jobs := fixture.Must(ReadStatus(string(s.folders))).Jobs
		return len(jobs) == 1 && jobs[0].Seconds > 0.5
	})
	stop()
	s.log = &fixture.Log{}
	s.write("hubd.toml", "max_job_time = '300ms'")
	return s
}

func TestWhatARestartMakesOfAStoppedJob(t *testing.T) {
	mark := func(deaths int, boot string) func(*site) {
		return func(s *site) {
			s.write("running/a/ticket.json", fmt.Sprintf(`{"format":1,"id":"x","loose":true,"deaths":%d,"boot":%q}`, deaths, boot))
		}
	}
	for name, c := range map[string]struct {
		meanwhile func(*site)
		events    []string
	}{
		"nothing":            {func(*site) {}, []string{"job.resumed", "job.finished"}},
		"damaged checkpoint": {func(s *site) { s.write("running/a/checkpoint.json", "{") }, []string{"checkpoint.discarded", "job.started", "job.finished"}},
		"changed data": {func(s *site) { s.write("inbox/flows.csv", string(generate.Hub(8, 1)["flows.csv"])+"\n") },
			[]string{"checkpoint.discarded", "job.started", "job.finished"}},
		"damaged ticket": {func(s *site) { s.write("running/a/ticket.json", "") }, []string{"ticket.damaged", "job.resumed", "job.finished"}},
		"cancelled":      {func(s *site) { fixture.Check(s, Cancel(string(s.folders), "a")) }, []string{"job.resumed", "job.finished"}},
		"fourth death":   {mark(3, bootID()), []string{"job.resumed", "job.finished"}},
		"fifth death":    {mark(4, bootID()), []string{"job.failed"}},
		"power cut":      {mark(4, "an earlier boot"), []string{"job.resumed", "job.finished"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := suspended(t)
			c.meanwhile(s)
			s.drain()
			for _, event := range c.events {
				if len(s.log.Events(t, event, "a")) != 1 {
					t.Errorf("want one %s in\n%s", event, s.log)
				}
			}
			s.expect(running)
		})
	}
}

// The directory in testdata was left by a daemon with format 1 of everything. It must never be changed.
func TestDirectoryOfFormat1Opens(t *testing.T) {
	s := newSite(t, "concurrent_jobs = 2")
	fixture.Check(t, os.CopyFS(string(s.folders), os.DirFS(filepath.Join("testdata", "format1"))))
	if jobs := fixture.Must(ReadStatus(string(s.folders))).Jobs; len(jobs) != 5 || jobs[4].State != done || jobs[4].Cost == nil {
		t.Fatalf("the status is %+v", jobs)
	}
	s.write("hubd.toml", "max_job_time = '500ms'")
	s.drain()
	s.expect(done, "ended", "facility", "genetic", "islands", "tabu")
	if resumed := s.log.Events(t, "job.resumed", ""); len(resumed) != 4 {
		t.Errorf("the log is\n%s", s.log)
	}
}

func TestJobIsKeptWhileItsResultCannotBeFiled(t *testing.T) {
	s := newSite(t, "")
	fixture.Check(t, os.Remove(s.path(done)))
	s.write(done, "a file in the folder's place")
	s.drop("a.toml", quick)
	stop := s.serve()
	s.log.Await(t, "job.retry", "a")
	stop()
	s.serve()
	fixture.Check(t, os.Remove(s.path(done)))
	if s.log.Await(t, "job.finished", "a"); len(s.log.Events(t, "job.started", "a")) != 1 || s.result("done/a").Cost == nil {
		t.Errorf("the log is\n%s", s.log)
	}
}

func TestReloadReopensTheLogAndKeepsAGoodConfig(t *testing.T) {
	s := newSite(t, "[log]\nfile = 'hubd.log'")
	s.drop("a.toml", endless)
	s.drop("b.toml", quick)
	s.serve()
	s.log.Await(t, "job.started", "a")
	fixture.Check(t, os.Rename(s.path("hubd.log"), s.path("old.log")))
	s.write("hubd.toml", "wokers = 1")
	s.reload <- syscall.SIGHUP
	if e := s.log.Await(t, "config.rejected", ""); !strings.Contains(e.Error, `did you mean "workers"`) {
		t.Errorf("got %+v", e)
	}
	s.write("hubd.toml", "concurrent_jobs = 2\n[log]\nfile = 'hubd.log'")
	s.reload <- syscall.SIGHUP
	s.log.Await(t, "job.finished", "b")
	if text := string(fixture.Must(os.ReadFile(s.path("hubd.log")))); !strings.Contains(text, "config.rejected") || strings.Contains(text, "daemon.ready") {
		t.Errorf("the new log file has\n%s", text)
	}
}

func TestShippedConfigsLoad(t *testing.T) {
	for _, name := range []string{"hubd.toml", "athlon.toml"} {
		_, err := loadConfig(Options{Dir: ".", Config: fixture.Project("configs", name)})
		fixture.Check(t, err)
	}
	// The shipped config shows each key behind a comment sign.
	shown := strings.Split(string(fixture.Must(os.ReadFile(fixture.Project("configs", "hubd.toml")))), "\n\n")[1:]
	dir := fixture.Write(t, t.TempDir(), map[string]string{"all.toml": strings.ReplaceAll("\n"+strings.Join(shown, "\n"), "\n# ", "\n")})
	if c, err := loadConfig(Options{Config: filepath.Join(dir, "all.toml")}); err != nil || c.memory != 2000<<20 {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestManyJobsLeaveNothingBehind(t *testing.T) {
	s := newSite(t, "")
	s.serve()
	measure := func(batch int) (goroutines, files int, heap uint64) {
		for at := range 100 {
			s.drop(fmt.Sprintf("%d-%d.toml", batch, at), "[search]\ngenerations = 1\n[islands]\ncount = 1")
		}
		fixture.Await(t, "the batch", func() bool { return len(s.list(done)) == 100*batch && len(s.list(running)) == 0 })
		open, err := os.ReadDir("/proc/self/fd")
		if errors.Is(err, os.ErrNotExist) {
			t.Skip("this system does not list open files")
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		return runtime.NumGoroutine(), len(open), memory.HeapAlloc
	}
	goroutines, files, heap := measure(1)
	measure(2)
	if g, f, h := measure(3); g > goroutines+5 || f > files+5 || h > heap+1<<20 {
		t.Errorf("goroutines went from %d to %d, files from %d to %d, the heap from %d to %d", goroutines, g, files, f, heap, h)
	}
}
