package run

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"hubd/internal/fixture"
	"hubd/internal/generate"
	"hubd/internal/input"
	"hubd/internal/job"
	"hubd/internal/output/result"
	"hubd/islands"
	"hubd/solver"
)

// request adds keys to a generated job: those for its section of hubs or sites, and then whole sections.
func request(t *testing.T, files input.Bundle, siteKeys, sections string) Request {
	text := strings.Replace(string(files["job.toml"]), "[hubs]\n", "[hubs]\n"+siteKeys+"\n", 1)
	pool := fixture.Must(islands.NewPool(2))
	t.Cleanup(pool.Close)
	return Request{Name: "test", Spec: fixture.Must(job.Parse("job.toml", []byte(text+sections))), Files: files, Limits: input.Limits{Memory: 1 << 30}, Pool: pool}
}

func solve(t *testing.T, r Request) result.Result {
	t.Helper()
	outcome, err := Solve(t.Context(), r)
	fixture.Check(t, err)
	return outcome.Result
}

// prepared returns a runner before its first step. The function, if any, may change the loaded job.
func prepared(t *testing.T, request Request, change func(*job.Job)) *runner {
	r := &runner{Request: request, began: time.Now(), rules: stopRulesOf(request.Spec.Search, 0), job: fixture.Must(request.Load(t.Context()))}
	if change != nil {
		change(r.job)
	}
	fixture.Check(t, r.prepare(t.Context()))
	return r
}

func everyModel() map[string]input.Bundle {
	multiple := generate.Hub(12, 1)
	multiple["job.toml"] = []byte("model='hub'\n[network]\nnodes='nodes.csv'\nflows='flows.csv'\n[access]\ncollect_rate=1\n[hubs]\nallocation='multiple'\ncost=1e5\n")
	return map[string]input.Bundle{"hub": generate.Hub(14, 1), "multiple": multiple, "facility": generate.Facility(6, 12, 1)}
}

func TestEachStopRuleStopsAndIsNamed(t *testing.T) {
	for keys, want := range map[string]result.Stop{
		"generations = 5": result.Generations, "stall_generations = 3": result.Stall, "target = 1e20": result.Target,
		"time_limit = '300ms'": result.TimeLimit, "target = 0\ngenerations = 5": result.Generations,
	} {
		r := solve(t, request(t, generate.Hub(12, 1), "", "[search]\nbound = false\n"+keys))
		if r.Status != result.Solved || r.Search.StoppedBy != want || want == result.Generations && r.Search.Generations != 5 {
			t.Errorf("%q gives %s, %+v", keys, r.Status, r.Search)
		}
	}
	capped := request(t, generate.Hub(12, 1), "", "[search]\nbound = false\ntarget = 0")
	if capped.MaxTime = 100 * time.Millisecond; solve(t, capped).Search.StoppedBy != result.TimeLimit {
		t.Error("the cap did not stop the job")
	}
}

func TestJobWithoutAnyMoveEndsAfterOneStep(t *testing.T) {
	for nodes, keys := range map[int]string{1: "", 5: "count = 5"} {
		for _, algorithm := range job.Algorithms {
			r := solve(t, request(t, generate.Hub(nodes, 1), keys, "[search]\ntime_limit = '1h'\nalgorithm = '"+algorithm+"'"))
			if r.Status != result.Solved || r.Search.Generations != 1 || len(r.Hubs) != nodes {
				t.Errorf("%s on %d nodes: %s, %+v", algorithm, nodes, r.Status, r.Search)
			}
		}
	}
}

func TestJobsWithoutAPlanSayWhy(t *testing.T) {
	for _, c := range []struct {
		request Request
		status  result.Status
		message string
	}{
		{request(t, generate.Facility(4, 9, 1), "", "[sites]\ncapacity = 10"), result.Infeasible, "have a capacity of only 40"},
		{request(t, generate.Hub(100, 1), "count = 3", "[search]\nbound = false\ngenerations = 1"), result.NotFound, "the nearest breaks capacity"},
		{request(t, generate.Hub(400, 1), "", "[search]\ntime_limit = '1ms'"), result.NotFound, "the time ran out"},
	} {
		if r := solve(t, c.request); r.Status != c.status || !strings.Contains(r.Message, c.message) || r.Cost != nil {
			t.Errorf("got %s: %s; want %s: %s", r.Status, r.Message, c.status, c.message)
		}
	}
}

func TestSuspendedRunEndsLikeAnUnbrokenOne(t *testing.T) {
	for model, files := range everyModel() {
		for _, algorithm := range job.Algorithms {
			// The other two jobs would be proved optimal before they are suspended.
			keys := fmt.Sprintf("[genetic]\npopulation = 20\n[search]\ngenerations = 24\nalgorithm = %q\nbound = %v", algorithm, model == "hub")
			r := request(t, files, "", keys)
			want := solve(t, r)

			ctx, suspend := context.WithCancelCause(t.Context())
			var stored []byte
			r.CheckpointEvery, r.OnCheckpoint = time.Hour, func(c *Checkpoint) { stored = fixture.Must(c.Encode()) }
			r.OnProgress = func(p Progress) {
				if p.Generations >= 9 {
					suspend(ErrSuspended)
				}
			}
			if _, err := Solve(ctx, r); !errors.Is(err, ErrSuspended) {
				t.Fatalf("%s, %s: %v", model, algorithm, err)
			}
			resumed := false
			r.Resume, r.OnLoaded = fixture.Must(DecodeCheckpoint(stored)), func(_ *job.Job, is bool) { resumed = is }
			got := solve(t, r)
			got.Search.Seconds, got.Search.SecondsToBest = want.Search.Seconds, want.Search.SecondsToBest
			if !resumed || want.Status != result.Solved || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %s: resumed %v, and ends with %+v, want %s with %+v", model, algorithm, resumed, got.Search, want.Status, want.Search)
			}
			if _, err := DecodeCheckpoint(bytes.Replace(stored, []byte(`"generations":`), []byte(`"generations":1`), 1)); err == nil {
				t.Error("a changed checkpoint was accepted")
			}
		}
	}
}

func TestThesisAlgorithmsComeCloseOnSmallJobs(t *testing.T) {
	for model, files := range everyModel() {
		best := *solve(t, request(t, files, "", "[search]\ngenerations = 30")).Cost
		for _, algorithm := range job.Algorithms[1:] {
			r := solve(t, request(t, files, "", "[genetic]\nstall_generations = 30\n[tabu]\nstall_iterations = 40\n[search]\nalgorithm = '"+algorithm+"'"))
			if r.Search.StoppedBy != result.Stall || *r.Cost > best*1.03 {
				t.Errorf("%s, %s: %v against %v, %+v", model, algorithm, *r.Cost, best, r.Search)
			}
		}
	}
}

func TestCancelledRunKeepsItsBestPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := request(t, generate.Hub(20, 1), "", "[search]\nbound = false\ntime_limit = '1h'")
	r.OnProgress = func(Progress) { cancel() }
	if got := fixture.Must(Solve(ctx, r)).Result; got.Status != result.Solved || got.Search.StoppedBy != result.Cancelled {
		t.Errorf("got %s, %+v", got.Status, got.Search)
	}
}

func TestStartIsNeverMadeWorse(t *testing.T) {
	for model, files := range everyModel() {
		best := solve(t, request(t, files, "", "[search]\ngenerations = 20"))
		files["start.json"] = fixture.Must(best.JSON())
		for _, algorithm := range job.Algorithms {
			r := solve(t, request(t, files, "", "[search]\ngenerations = 1\nstart = 'start.json'\nalgorithm = '"+algorithm+"'"))
			if *r.Cost > *best.Cost || r.Start.Cost != *best.Cost || r.Start.Saving != *best.Cost-*r.Cost {
				t.Errorf("%s, %s: from %v to %v, with %+v", model, algorithm, *best.Cost, *r.Cost, r.Start)
			}
		}
	}
}

func TestSearchBeginsFromTheStart(t *testing.T) {
	files := input.Bundle(generate.Hub(40, 1))
	best := solve(t, request(t, files, "", "[search]\ngenerations = 4\nbound = false"))
	files["start.json"] = fixture.Must(best.JSON())
	for _, algorithm := range job.Algorithms {
		for start, known := range map[string]bool{"": false, "start = 'start.json'": true} {
			r := request(t, files, "", "[genetic]\npopulation = 4\n[search]\ngenerations = 1\nalgorithm = '"+algorithm+"'\n"+start)
			if first := prepared(t, r, nil).engine.Best(); (first.Feasible() && fixture.Close(first.Cost, *best.Cost)) != known {
				t.Errorf("%s with %q begins from a plan of %v, and the start costs %v", algorithm, start, first.Cost, *best.Cost)
			}
		}
	}
}

func TestStartThatBreaksARuleIsPricedAndMended(t *testing.T) {
	files := input.Bundle(generate.Hub(3, 1))
	files["today.csv"] = []byte("node,hub\nN2,N1\nN3,N1\n")
	r := request(t, files, "closed = ['N1']", "[search]\ngenerations = 2\nstart = 'today.csv'")
	checked := fixture.Must(Check(t.Context(), r, "today.csv", files)).Result
	if checked.Status != result.Infeasible || !reflect.DeepEqual(checked.Violations, []string{"N1 is a hub, and must not be one"}) {
		t.Errorf("the check gives %s, %q", checked.Status, checked.Violations)
	}
	if s := solve(t, r).Start; s.Cost != *checked.Cost || len(s.Violations) != 1 || !reflect.DeepEqual(s.Closed, []string{"N1"}) || len(s.Moved) != 3 {
		t.Errorf("the start is stated as %+v", s)
	}
}

func TestDegenerateFiguresGiveAResult(t *testing.T) {
	jobs := []string{
		"model='hub'\n[network]\nflows='a'\ndistances='b'\n[hubs]\ncost=#\ncapacity=#\n[access]\ncollect_rate=#\n[backbone]\nrate=#\nmodules=[@]",
		"model='hub'\n[network]\nflows='a'\ndistances='b'\n[hubs]\ncost=#\n[access]\nmodules=[@]\n[backbone]\nmodules=[@,{name='b',capacity=1e30,cost=#}]",
		"model='hub'\n[network]\nflows='a'\ndistances='b'\n[hubs]\ncost=#\nallocation='multiple'\n[access]\ncollect_rate=#\ndistribute_rate=#",
		"model='facility'\n[network]\nsites='c'\ncustomers='c'\ndistances='b'\n[sites]\ncost=#\ncapacity=#\n[links]\nrate=#",
		"model='facility'\n[network]\nsites='c'\ncustomers='c'\ndistances='b'\n[sites]\ncost=#\ncapacity=#\n[links]\nmodules=[@]",
	}
	solved := 0
	for seed := range 400 {
		random := fixture.Random(seed)
		figures := []string{"0", "1", "7", "1e-20", "1e30", "2000000000"}
		random.Shuffle(len(figures), func(a, b int) { figures[a], figures[b] = figures[b], figures[a] })
		fill := func(text string) []byte {
			text = strings.ReplaceAll(text, "@", "{name='a',capacity=#,cost=#,cost_per_distance=#}")
			return regexp.MustCompile("#").ReplaceAllFunc([]byte(text), func([]byte) []byte { return []byte(figures[random.IntN(1+seed%4)]) })
		}
		matrix := ",A,B,C,D\nA,#,#,#,#\nB,#,#,#,#\nC,#,#,#,#\nD,#,#,#,#\n"
		files := input.Bundle{"a": fill(matrix), "b": fill(matrix), "c": fill("name,demand\nA,#\nB,#\nC,#\nD,#\n"), "job.toml": fill(jobs[seed%len(jobs)])}
		if _, err := job.Read(files, "job.toml"); err != nil {
			continue
		}
		outcome, err := Solve(t.Context(), request(t, files, "", "\n[islands]\ncount=1\n[genetic]\npopulation=8\n[search]\ngenerations=4\nalgorithm='"+job.Algorithms[seed/20%4]+"'"))
		if err == nil {
			_, err = outcome.Result.JSON()
		}
		if _, refused := errors.AsType[*InputError](err); err != nil && !refused {
			t.Errorf("seed %d: %.600v\n%q", seed, err, files)
		} else if outcome.Result.Status == result.Solved {
			solved++
		}
	}
	if solved < 100 {
		t.Errorf("only %d jobs were solved", solved)
	}
}

// liar is a machine whose migrants claim to cost nothing, or are no plans at all.
type liar struct{ heard []solver.Plan }

func (l *liar) Send(migrants []solver.Plan) { l.heard = migrants }

func (l *liar) Receive() []solver.Plan {
	return []solver.Plan{{Sites: l.heard[0].Sites, Genes: l.heard[0].Genes}, {Sites: []int32{99}, Genes: []int32{-1}}}
}

func TestMigrantsFromOtherMachinesArePricedAgain(t *testing.T) {
	r := request(t, generate.Hub(14, 1), "", "[search]\nbound = false\ngenerations = 16")
	gate := &liar{}
	if r.Gate = gate; *solve(t, r).Cost <= 0 || len(gate.heard) == 0 {
		t.Errorf("the gate heard %v", gate.heard)
	}
}

type explosive struct{}

func (explosive) Read(string, int64) ([]byte, error) { panic("broken") }

func TestPanicComesBackAsAnError(t *testing.T) {
	r := request(t, generate.Hub(3, 1), "", "")
	r.Files = explosive{}
	if _, err := Solve(t.Context(), r); err == nil || !strings.Contains(err.Error(), "panic: broken") {
		t.Errorf("got %v", err)
	}
}

func TestDemandsWithEndlessDecimalsFillASite(t *testing.T) {
	files := input.Bundle{
		"job.toml":  []byte("model='facility'\n[network]\nsites='sites'\ncustomers='customers'\nflow_scale=0.3333333333333333\n[links]\nrate=1\n"),
		"sites":     []byte("name,x,y,capacity\nNear,0,0,20\nFar,9,0,10\nOff,99,0,10\n"),
		"customers": []byte("name,x,y,demand\nA,0,1,20\nB,0,1,20\nC,0,1,20\nD,1,0,29\n"),
	}
	r := solve(t, request(t, files, "", "[search]\ngenerations = 2\nalternatives = 2"))
	if r.Status != result.Solved || r.Sites[0].Load != 20 || len(r.Alternatives) != 2 {
		t.Errorf("got %s", fixture.Must(r.JSON()))
	}
}

func TestRoutesAndDirectLinksDependNeitherOnWorkersNorOnBreaks(t *testing.T) {
	const keys = "transfers = true\n[direct]\nrate = 0.01\n[service]\nmax_time = 900\nlate_cost = 0.1\n[search]\ngenerations = 12\n"
	r := request(t, generate.Hub(20, 2), "count = 6", keys)
	var stored [][]byte
	r.OnCheckpoint = func(c *Checkpoint) { stored = append(stored, fixture.Must(c.Encode())) }
	want := solve(t, r)
	if r.OnCheckpoint = nil; len(want.Routes) == 0 || want.Breakdown["direct"] == 0 {
		t.Fatalf("the plan has %d routes, and its direct links cost %v", len(want.Routes), want.Breakdown["direct"])
	}
	for workers, resume := range map[int]*Checkpoint{1: nil, 5: fixture.Must(DecodeCheckpoint(stored[0]))} {
		r.Pool.Resize(workers)
		r.Resume = resume
		got := solve(t, r)
		if got.Search.Seconds, got.Search.SecondsToBest = want.Search.Seconds, want.Search.SecondsToBest; !reflect.DeepEqual(got, want) {
			t.Errorf("on %d workers it ends at %v with %+v, want %v with %+v", workers, *got.Cost, got.Search, *want.Cost, want.Search)
		}
	}
}
