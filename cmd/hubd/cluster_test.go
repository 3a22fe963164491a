package main

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"hubd/internal/fixture"
	"hubd/internal/output/result"
)

const password = "s3cret-word"

// broker is a NATS server on loopback, which can be started again with its port and its store.
type broker struct {
	*testing.T
	port  int
	store string
}

func newBroker(t *testing.T) (broker, process) {
	t.Parallel()
	listener := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))
	listener.Close()
	b := broker{t, listener.Addr().(*net.TCPAddr).Port, t.TempDir()}
	return b, b.start()
}

func (b broker) start() process {
	return start(b.T, &fixture.Log{}, nil, fixture.Tool(b, "nats-server"), "-js", "-a", "127.0.0.1", "-p", fmt.Sprint(b.port), "-sd", b.store, "--user", "hubd", "--pass", password)
}

func (b broker) url() string { return fmt.Sprintf("nats://hubd:%s@127.0.0.1:%d", password, b.port) }

func (b broker) machine(config string) machine {
	return newMachine(b.T, fmt.Sprintf("workers = 1\n%s\n[nats]\nurl = %q", config, b.url()))
}

// awaitBusy waits until a daemon has just started another job.
func (m machine) awaitBusy() {
	before := len(m.log.Events(m, "job.started", ""))
	fixture.Await(m, "a job to start", func() bool { return len(m.log.Events(m, "job.started", "")) > before })
}

func TestClusterEndsEveryJobOnceThroughKillsAndAPause(t *testing.T) {
	const jobs = 24
	b, server := newBroker(t)
	home, other := b.machine(""), b.machine("")
	home.dropBatch(jobs, 60)
	submitter, worker := home.serve(), other.serve()

	other.awaitBusy()
	worker.end(syscall.SIGKILL)
	worker = other.serve()
	home.awaitBusy()
	submitter.end(syscall.SIGKILL)
	home.serve()
	home.awaitBusy()
	server.end(syscall.SIGKILL)
	b.start()
	other.awaitBusy()
	worker.Process.Signal(syscall.SIGSTOP)
	home.verifyBatch(jobs)

	worker.Process.Signal(syscall.SIGCONT)
	home.drop("after", 9, "[search]\ngenerations = 1")
	home.log.Await(t, "job.finished", "after")
	if home.count("done") != jobs+1 || other.count("done") > 0 || strings.Contains(home.log.String()+other.log.String(), password) {
		t.Errorf("the logs are\n%s\n%s", home.log, other.log)
	}
}

func TestClusterSplitsAJobAndLeavesNothingBehind(t *testing.T) {
	b, _ := newBroker(t)
	home, other := b.machine(""), b.machine("")
	other.serve()
	home.serve()
	home.drop("large", 650, "[search]\ntime_limit = '1h'\n[islands]\nmachines = 2\ncount = 1\nmigrate_every = 1")
	for _, m := range []machine{home, other} {
		fixture.Await(t, "a part to improve", func() bool { return len(m.log.Events(t, "job.improved", "large")) > 1 })
	}
	if status := succeed(t, program, "status", "--dir", home.dir); !strings.Contains(status, "1 running") || !strings.Contains(status, "on "+fixture.Must(os.Hostname())) {
		t.Errorf("the status is\n%s", status)
	}
	home.drop("behind", 9, "")
	home.log.Await(t, "job.queued", "behind")
	succeed(t, program, "cancel", "--dir", home.dir, "behind")
	home.log.Await(t, "job.failed", "behind")
	succeed(t, program, "cancel", "--dir", home.dir, "large")
	home.log.Await(t, "job.finished", "large")
	if s := home.result("large").Search; s.Machines != 2 || s.Immigrants == 0 || s.StoppedBy != result.Cancelled {
		t.Errorf("the search is %+v", s)
	}
	succeed(t, program, "check", filepath.Join(home.dir, "done", "large"), filepath.Join(home.dir, "done", "large", "result.json"))

	connection := fixture.Must(nats.Connect(b.url()))
	defer connection.Close()
	for _, name := range []string{"HUBD", "KV_hubd", "OBJ_hubd"} {
		fixture.Await(t, name+" to be empty", func() bool {
			return fixture.Must(fixture.Must(jetstream.New(connection)).Stream(t.Context(), name)).CachedInfo().State.Msgs == 0
		})
	}
}

func TestClusterKeepsLimitsAndPathRulesAndRunsPartsInTurn(t *testing.T) {
	b, server := newBroker(t)
	server.end(syscall.SIGKILL)
	home := b.machine("memory_budget_mb = 16")
	home.drop("large", 650, "")
	home.drop("outside", 9, "[search]\nstart = '../../../hubd.toml'")
	home.drop("parts", 60, "[search]\ngenerations = 12\n[islands]\nmachines = 3")
	home.serve()
	home.log.Await(t, "cluster.retry", "")
	b.start()
	for name, want := range map[string]string{"large": "the budget is 16 MB", "outside": "leads outside"} {
		if e := home.log.Await(t, "job.failed", name); !strings.Contains(e.Error, want) {
			t.Errorf("%s fails with %q", name, e.Error)
		}
	}
	if home.log.Await(t, "job.finished", "parts"); home.result("parts").Search.Machines != 3 {
		t.Errorf("the search is %+v", home.result("parts").Search)
	}
}

func TestClusterFailsAJobThatKeepsKillingWorkers(t *testing.T) {
	b, _ := newBroker(t)
	home := b.machine("")
	home.drop("poison", 9, "[search]\ntime_limit = '1h'")
	daemon := home.serve()
	home.log.Await(t, "job.improved", "poison")
	daemon.end(syscall.SIGKILL)

	// Four more deaths are written into the count, since each real one would take a lease.
	connection := fixture.Must(nats.Connect(b.url()))
	defer connection.Close()
	state := fixture.Must(fixture.Must(jetstream.New(connection)).KeyValue(t.Context(), "hubd"))
	for _, key := range fixture.Must(state.Keys(t.Context())) {
		if strings.HasSuffix(key, ".starts") {
			if starts := string(fixture.Must(state.Get(t.Context(), key)).Value()); starts != "1" {
				t.Fatalf("the first start is counted as %q", starts)
			}
			fixture.Must(state.PutString(t.Context(), key, "5"))
		}
	}
	home.serve()
	if e := home.log.Await(t, "job.failed", "poison"); !strings.Contains(e.Error, "died 5 times") {
		t.Errorf("it fails with %q", e.Error)
	}
}
