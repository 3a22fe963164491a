package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"hubd/internal/fixture"
	"hubd/internal/generate"
	"hubd/internal/output/result"
)

var (
	jobCount  = flag.Int("jobs", fixture.Rounds(8, 30), "jobs in the test of kill -9")
	killCount = flag.Int("kills", fixture.Rounds(6, 20), "kills in that test")
)

// endless is the section of a job that runs until it is cancelled.
const endless = "[search]\ntime_limit = '1h'\nbound = false\n"

// counted gives the sections of a job whose result depends on nothing but the arguments.
func counted(generations, seed int) string {
	return fmt.Sprintf("[search]\ngenerations = %d\nseed = %d\nbound = false\n[islands]\ncount = 2\n", generations, seed)
}

// process is a program that a test has started.
type process struct{ *exec.Cmd }

func start(t *testing.T, log *fixture.Log, env []string, name string, args ...string) process {
	p := process{exec.Command(name, args...)}
	p.Stdout, p.Stderr, p.Env = log, log, append(os.Environ(), env...)
	fixture.Check(t, p.Start())
	t.Cleanup(func() { p.end(syscall.SIGKILL) })
	return p
}

func (p process) end(signal syscall.Signal) (code int) {
	p.Process.Signal(signal)
	p.Wait()
	return p.ProcessState.ExitCode()
}

// machine is a job directory, with the log of every daemon that has served it.
type machine struct {
	*testing.T
	dir string
	log *fixture.Log
}

func newMachine(t *testing.T, config string) machine {
	return machine{t, fixture.Write(t, t.TempDir(), map[string]string{"hubd.toml": "settle_time = '50ms'\n" + config}), &fixture.Log{}}
}

func (m machine) serve(env ...string) process {
	return start(m.T, m.log, env, program, "serve", "--dir", m.dir, "--config", filepath.Join(m.dir, "hubd.toml"))
}

func (m machine) drop(name string, nodes int, sections string) {
	files := generate.Hub(nodes, 1)
	files["job.toml"] = append(files["job.toml"], sections...)
	fixture.Check(m, os.MkdirAll(filepath.Join(m.dir, "inbox"), 0o777))
	fixture.Check(m, os.Rename(fixture.Write(m, filepath.Join(m.dir, name), files), filepath.Join(m.dir, "inbox", name)))
}

func (m machine) count(folder string) int {
	entries, _ := os.ReadDir(filepath.Join(m.dir, folder))
	return len(entries)
}

func (m machine) result(name string) result.Result {
	return parse(m.T, string(fixture.Must(os.ReadFile(filepath.Join(m.dir, "done", name, "result.json")))))
}

// line is a line of the log.
type line struct {
	Event, Job, Scenario string
	Generations, Runs    int
	RunsDone             int `json:"runs_done"`
}

func (m machine) lines(events ...string) (lines []line) {
	for text := range strings.Lines(m.log.String()) {
		var l line
		if json.Unmarshal([]byte(text), &l) == nil && slices.Contains(events, l.Event) {
			lines = append(lines, l)
		}
	}
	return lines
}

// awaitAnother runs a step, and waits until the log has one more line of an event, or nothing is left to do.
func (m machine) awaitAnother(event string, step func()) {
	before := len(m.lines(event))
	step()
	fixture.Await(m, event, func() bool { return len(m.lines(event)) > before || m.count("inbox")+m.count("running") == 0 })
}

// killAgainAndAgain lets each daemon search for a moment.
func (m machine) killAgainAndAgain(kills int) {
	random := fixture.Random(1)
	for range kills {
		var daemon process
		m.awaitAnother("job.improved", func() { daemon = m.serve() })
		time.Sleep(time.Duration(20+random.IntN(60)) * time.Millisecond)
		daemon.end(syscall.SIGKILL)
	}
}

func (m machine) dropBatch(count, generations int) {
	for at := range count {
		m.drop(fmt.Sprint("job", at), 20, counted(generations, at))
	}
}

// verifyBatch waits for every job of a batch, and wants each once and with the result of an undisturbed run.
func (m machine) verifyBatch(count int) {
	defer func() {
		if m.Failed() {
			m.Log(m.log)
		}
	}()
	fixture.Await(m, "the batch", func() bool {
		return m.count("done")+m.count("failed") >= count && m.count("inbox")+m.count("running") == 0
	})
	if m.count("done") != count || m.count("failed") > 0 {
		m.Fatalf("%d jobs are done and %d failed, of %d", m.count("done"), m.count("failed"), count)
	}
	for at := range count {
		name := fmt.Sprint("job", at)
		want := parse(m.T, succeed(m.T, program, "solve", filepath.Join(m.dir, "done", name), "--json"))
		if got := m.result(name); !reflect.DeepEqual(got, want) || len(m.log.Events(m, "job.finished", name)) > 1 {
			m.Errorf("%s ends with %+v, want %+v, and once", name, got.Search, want.Search)
		}
	}
}

func TestNoJobIsLostOrDoubledByKill9(t *testing.T) {
	t.Parallel()
	m := newMachine(t, "concurrent_jobs = 2\ncheckpoint_interval = '10ms'")
	m.dropBatch(*jobCount, 80)
	m.killAgainAndAgain(*killCount)
	m.serve()
	m.verifyBatch(*jobCount)

	// A search's first line tells how far it has come after one step. That is further for one that really resumed.
	afresh, began, resumes := map[string]int{}, map[string]string{}, 0
	for _, l := range m.lines("job.started", "job.resumed", "job.improved") {
		if l.Event == "job.improved" && began[l.Job] == "job.started" {
			afresh[l.Job] = l.Generations
		} else if l.Event == "job.improved" && began[l.Job] == "job.resumed" {
			resumes++
			if l.Generations <= afresh[l.Job] {
				t.Errorf("%s is at generation %d after it resumed, as after a fresh start", l.Job, l.Generations)
			}
		}
		began[l.Job] = l.Event
	}
	if resumes == 0 || len(m.lines("checkpoint.discarded")) > 0 {
		t.Errorf("no job was resumed, or a checkpoint was discarded\n%s", m.log)
	}
}

// systemd does not restart a daemon that exits with 2, which is Go's own code for a fatal error.
func TestWatchdogsSignalIsNoBadInput(t *testing.T) {
	t.Parallel()
	m := newMachine(t, "")
	daemon := start(t, m.log, nil, "sh", "-c", `ulimit -c 0 && exec "$0" serve --dir "$1" 2>/dev/null`, program, m.dir)
	m.log.Await(t, "daemon.ready", "")
	if code := daemon.end(syscall.SIGABRT); code == 0 || code == exitBadInput {
		t.Errorf("the exit code is %d", code)
	}
}

func TestDrainEndsWhateverAnotherUserHasDropped(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can run the daemon as another user")
	}
	t.Parallel()
	const nobody = 65534
	m := newMachine(t, "")
	inbox, ownProgram := filepath.Join(m.dir, "inbox"), filepath.Join(m.dir, "hubd")
	m.drop("stray", 9, counted(1, 1))
	m.drop("private", 9, counted(1, 1))
	fixture.Check(t, errors.Join(
		os.WriteFile(filepath.Join(inbox, "stray", ".job.toml.swp"), nil, 0o600), os.Mkdir(filepath.Join(inbox, "stray", "closed"), 0o700),
		syscall.Mkfifo(filepath.Join(inbox, "stray", "pipe"), 0o666), os.Chmod(filepath.Join(inbox, "private", "flows.csv"), 0o600),
		os.Chmod(filepath.Dir(m.dir), 0o755), os.Chown(m.dir, nobody, nobody)))
	succeed(t, "cp", program, ownProgram)
	drain := func() {
		cmd := exec.CommandContext(t.Context(), ownProgram, "serve", "--drain", "--dir", m.dir, "--config", filepath.Join(m.dir, "hubd.toml"))
		cmd.Stdout, cmd.SysProcAttr = m.log, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		fixture.Check(t, cmd.Run())
	}

	drain() // with an inbox from which it can take nothing
	m.log.Await(t, "job.retry", "stray")
	fixture.Check(t, os.Chown(inbox, nobody, nobody))
	drain()
	if m.result("stray").Cost == nil || !strings.Contains(m.log.Await(t, "job.failed", "private").Error, "permission denied") {
		t.Errorf("the log is\n%s", m.log)
	}
}

func TestSIGTERMSuspendsAJobAndSystemdIsTold(t *testing.T) {
	t.Parallel()
	dir := fixture.Must(os.MkdirTemp("", "notify")) // short, as a socket's path must be
	defer os.RemoveAll(dir)
	socket := fixture.Must(net.ListenPacket("unixgram", filepath.Join(dir, "socket")))
	defer socket.Close()
	heard := &fixture.Log{}
	go func() {
		for buffer := make([]byte, 1000); ; {
			size, _, err := socket.ReadFrom(buffer)
			if err != nil {
				return
			}
			fmt.Fprintf(heard, "%s\n", buffer[:size])
		}
	}()
	hear := func(words string) {
		fixture.Await(t, words, func() bool { return strings.Contains(heard.String(), words) })
	}

	m := newMachine(t, "")
	m.dropBatch(1, 400)
	daemon := m.serve("NOTIFY_SOCKET="+socket.LocalAddr().String(), "WATCHDOG_USEC=30000")
	m.log.Await(t, "job.improved", "job0")
	hear("READY=1")
	hear("STATUS=1 running, 0 waiting")
	hear("WATCHDOG=1")
	if code := daemon.end(syscall.SIGTERM); code != 0 {
		t.Errorf("the exit code is %d", code)
	}
	hear("STOPPING=1")
	m.log.Await(t, "daemon.stopped", "")
	m.serve()
	m.log.Await(t, "job.resumed", "job0")
	m.verifyBatch(1)
}
