package main

import (
	"flag"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"hubd/internal/fixture"
	"hubd/internal/generate"
	"hubd/internal/output/result"
)

var (
	jobCount  = flag.Int("jobs", 30, "jobs in the test of kill -9")
	killCount = flag.Int("kills", 12, "kills in that test")
)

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
	files := generate.Hub(nodes, int64(len(name)))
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

func (m machine) dropBatch(count, generations int) {
	for at := range count {
		m.drop(fmt.Sprint("job", at), 20, fmt.Sprintf("[search]\ngenerations = %d\nseed = %d\n", generations, at))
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
	m, random := newMachine(t, "concurrent_jobs = 2\ncheckpoint_interval = '20ms'"), fixture.Random(1)
	m.dropBatch(*jobCount, 40)
	for range *killCount {
		daemon := m.serve()
		time.Sleep(time.Duration(40+random.IntN(200)) * time.Millisecond)
		daemon.end(syscall.SIGKILL)
	}
	t.Logf("%d jobs were done at the last kill, and %d had been resumed", m.count("done"), len(m.log.Events(t, "job.resumed", "")))
	m.serve()
	m.verifyBatch(*jobCount)
}

func TestSIGTERMSuspendsAJobAndSystemdIsTold(t *testing.T) {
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
	m.dropBatch(1, 1000)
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
