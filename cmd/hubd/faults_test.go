package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"hubd/internal/cluster/testbroker"
	"hubd/internal/fixture"
	"hubd/internal/output/result"
)

var (
	faultCount = flag.Int("faults", fixture.Rounds(0, 18), "faults in the test of the cluster")
	faultSeed  = flag.Int("fault-seed", 1, "which faults those are")
)

// member is a machine with its daemon, which reaches the broker through a relay.
type member struct {
	machine
	relay  *testbroker.Relay
	daemon process
	sent   map[string]int // the kind of each job
}

// ordeal is three daemons and a broker, to which faults happen.
type ordeal struct {
	network
	members []*member
	random  *rand.Rand
}

func (o ordeal) anyMember() *member { return o.members[o.random.IntN(len(o.members))] }

// outage is mostly a moment, and now and then longer than a lease.
func (o ordeal) outage() time.Duration {
	if o.random.IntN(6) == 0 {
		return 12 * time.Second
	}
	return time.Duration(100+o.random.IntN(900)) * time.Millisecond
}

func (m *member) restart(signal syscall.Signal) {
	m.daemon.Process.Signal(syscall.SIGCONT)
	m.daemon.end(signal)
	m.daemon = m.serve()
}

// pauseDaemon does not wait, so that the next faults come on top of this one.
func (o ordeal) pauseDaemon(m *member) {
	paused := m.daemon.Process
	paused.Signal(syscall.SIGSTOP)
	time.AfterFunc(o.outage(), func() { paused.Signal(syscall.SIGCONT) })
}

func (o ordeal) forAnOutage(end func()) {
	time.Sleep(o.outage())
	end()
}

type fault struct {
	name   string
	happen func(victim *member)
}

func (o ordeal) faults() []fault {
	return []fault{
		{"killed daemon", func(m *member) { m.restart(syscall.SIGKILL) }},
		{"stopped daemon", func(m *member) { m.restart(syscall.SIGTERM) }},
		{"paused daemon", o.pauseDaemon},
		{"cut connection", func(m *member) { m.relay.CutAfter(1 + o.random.IntN(40<<10)) }},
		{"killed broker", func(*member) { o.Restart() }},
		{"paused broker", func(*member) { o.forAnOutage(o.Pause()) }},
		{"full store", func(*member) { o.forAnOutage(o.Fill()) }},
		{"lost store", func(*member) { o.LoseStore() }},
		{"deleted stream", func(*member) { o.Delete(testbroker.Streams[o.random.IntN(len(testbroker.Streams))]) }},
	}
}

// awaitWork gives the daemons up to two seconds to begin a part, so that faults meet work in progress. It returns the one
// that did, or now and then any, which may be that part's sender.
func (o ordeal) awaitWork() *member {
	begun := func(m *member) int {
		log := m.log.String()
		return strings.Count(log, `"job.started"`) + strings.Count(log, `"job.resumed"`)
	}
	before := map[*member]int{}
	for _, m := range o.members {
		before[m] = begun(m)
	}
	victim, hitsWorker := o.anyMember(), o.random.IntN(3) > 0
	defer time.Sleep(time.Duration(o.random.IntN(150)) * time.Millisecond)
	for range 100 {
		time.Sleep(20 * time.Millisecond)
		at := slices.IndexFunc(o.members, func(m *member) bool { return begun(m) > before[m] })
		if at >= 0 && hitsWorker {
			return o.members[at]
		} else if at >= 0 {
			break
		}
	}
	return victim
}

// kindsOfJob are two plain jobs, a study, and a split job, which alone is not repeatable.
var kindsOfJob = []string{counted(200, 1), counted(20, 2), counted(50, 3) + "[vary]\nhubs.count = [3, 4]\n", counted(80, 4) + "machines = 2\n"}

func TestClusterEndsEveryJobOnceAndWholeThroughRandomFaults(t *testing.T) {
	if *faultCount == 0 {
		t.Skip("set HUBD_THOROUGH, or -faults")
	}
	o := ordeal{network: newNetwork(t, testbroker.Limits{Store: 2 << 20, Payload: 8 << 10}), random: fixture.Random(*faultSeed)}
	for range 3 {
		relay := o.Relay()
		m := o.machineAt(relay.URL, "checkpoint_interval = '30ms'")
		o.members = append(o.members, &member{m, relay, m.serve(), map[string]int{}})
	}
	send := func(m *member, name string, kind int) {
		m.drop(name, 20, kindsOfJob[kind])
		m.sent[name] = kind
	}
	var undisturbed []result.Result
	for kind := range kindsOfJob {
		m, name := o.members[0], fmt.Sprint("undisturbed", kind)
		send(m, name, kind)
		m.log.Await(t, "job.finished", name)
		undisturbed = append(undisturbed, m.result(name))
	}

	faults, happened := o.faults(), map[string]int{}
	for at := range *faultCount {
		if at%len(faults) == 0 {
			o.random.Shuffle(len(faults), func(a, b int) { faults[a], faults[b] = faults[b], faults[a] })
		}
		send(o.anyMember(), fmt.Sprint("job", at), o.random.IntN(len(kindsOfJob)))
		f := faults[at%len(faults)]
		f.happen(o.awaitWork())
		happened[f.name]++
	}
	t.Logf("faults: %v", happened)
	for _, m := range o.members {
		m.verify(undisturbed)
	}
	o.AwaitEmpty()
}

func (m *member) verify(undisturbed []result.Result) {
	defer func() {
		if m.Failed() {
			m.Log(m.log)
		}
	}()
	for m.count("inbox")+m.count("running") > 0 {
		m.awaitAnother("job.finished", func() {})
	}
	m.Logf("a daemon sent %d jobs, started %d parts, and resumed %d", len(m.sent), len(m.lines("job.started")), len(m.lines("job.resumed")))
	if m.count("done") != len(m.sent) || m.count("failed") > 0 {
		m.Fatalf("%d jobs are done and %d failed, of %d", m.count("done"), m.count("failed"), len(m.sent))
	}
	finished := map[string]int{}
	for _, l := range m.lines("job.finished") {
		finished[l.Job]++
	}
	for name, kind := range m.sent {
		got, want := m.result(name), undisturbed[kind]
		want.Job = name
		isWhole := reflect.DeepEqual(got, want)
		if want.Search.Machines > 1 {
			isWhole = got.Search.Generations == want.Search.Generations && got.Search.Machines == want.Search.Machines
		}
		if !isWhole || finished[name] > 1 {
			m.Errorf("%s ends %d times with %+v, want once with %+v", name, finished[name], got.Search, want.Search)
		}
	}
}
