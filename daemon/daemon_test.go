package daemon

import (
	"context"
	"errors"
	"fmt"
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
)

const (
	quick   = "[search]\ngenerations = 2\n"
	endless = "[search]\ntime_limit = '1h'\nbound = false\n"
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

// expectFiles allows others beside them.
func (s *site) expectFiles(folder string, want ...string) {
	s.Helper()
	for _, name := range want {
		if !exists(s.path(folder, name)) {
			s.Errorf("%s holds %q, and not %s", folder, s.list(folder), name)
		}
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
	t.Parallel()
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
	s.expectFiles("done/a", "a.toml", "plan-assignment.csv", "report.html", "result.json")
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

func TestSlowCopyLateDataAndDeletedInbox(t *testing.T) {
	t.Parallel()
	s := newSite(t, "settle_time = '600ms'\ndata_wait = '1h'\nrescan_interval = '50ms'")
	s.serve()
	s.log.Await(t, "daemon.ready", "")
	fixture.Check(t, os.RemoveAll(s.path(inbox)))
	fixture.Await(t, "a new inbox", func() bool { return exists(s.path(inbox)) })
	files := generate.Hub(8, 1)
	s.drop("late.toml", quick)
	time.Sleep(750 * time.Millisecond)
	s.write("inbox/nodes.csv", string(files["nodes.csv"]))
	for flows, part := string(files["flows.csv"]), 1; part <= 20; part++ {
		s.write("inbox/flows.csv", flows[:len(flows)*part/20])
		time.Sleep(40 * time.Millisecond)
	}
	s.log.Await(t, "job.finished", "late")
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
	jobs := fixture.Rounds(20, 100)
	measure := func(batch int) (goroutines, files int, heap uint64) {
		for at := range jobs {
			s.drop(fmt.Sprintf("%d-%d.toml", batch, at), "[search]\ngenerations = 1\n[islands]\ncount = 1")
		}
		fixture.Await(t, "the batch", func() bool { return len(s.list(done)) == jobs*batch && len(s.list(running)) == 0 })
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

func TestDefaultWorkersFollowTheCPUQuota(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.NumCPU() + 1)) // which Go sets from the quota
	if got := fixture.Must(loadConfig(Options{Dir: "."})).workers; got != runtime.NumCPU()+1 {
		t.Errorf("there are %d workers", got)
	}
}
