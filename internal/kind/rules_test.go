package kind_test

import (
	"fmt"
	"strings"
	"testing"

	"hubd"
)

const (
	// Four towns on a line, 10 apart. A sends 6 to D, D sends 2 to B, and C sends 1 to itself.
	hubJob = "model = 'hub'\n[network]\nnodes = 'towns'\nflows = 'flows'\n[access]\ncollect_rate = 1\n[backbone]\nrate = 0.5\n"
	// The hubs B and C: A pays 60 and D 20 for access, and the backbone 40.
	hubPlan = `{"assignment": {"A": "B", "D": "C"}}`
	// A, B and D are hubs, A reaches D through B, and D has a direct link to B.
	routedPlan = `{"hubs": [{"name": "A"}, {"name": "B"}], "assignment": {"C": "D"}, "routes": [{"from": "A", "to": "D", "via": "B"}],
		"links": [{"kind": "direct", "from": "D", "to": "B"}]}`

	// The same towns as sites, and the shops P at 0 and Q at 40.
	facilityJob = "model = 'facility'\n[network]\nsites = 'towns'\ncustomers = 'shops'\n[links]\nrate = 1\n"
	// P gets its 4 from A, and Q its 6 in halves from A and D: 0 + 120 + 30.
	facilityPlan = "site,customer,amount\nA,P,4\nA,Q,3\nD,Q,3\n"
)

func check(t *testing.T, job, plan, table string, settings ...string) (hubd.Result, error) {
	files := map[string][]byte{
		"job.toml": []byte(job), "plan": []byte(plan), "table": []byte(table),
		"towns": []byte("name,x,y,Minimum,min_load\nA,0,0,1,99\nB,10,0,9,99\nC,20,0,,99\nD,30,0,1,99\n"),
		"flows": []byte("from,to,amount\nA,D,6\nD,B,2\nC,C,1\n"),
		"shops": []byte("name,x,y,demand,Far\nP,0,0,4,5\nQ,40,0,6,35\n"),
	}
	if plan != "" {
		plan = "plan"
	}
	return hubd.Check(t.Context(), "job.toml", plan, hubd.Options{Files: files, Set: settings})
}

// Each figure here is worked out from the manual's words, and not by the code.
func TestEachKeyPricesAPlanAsTheManualSays(t *testing.T) {
	const sizes = `sizes=[{name="s", capacity=8}, {name="l", capacity=20, cost=7}, {name="xl", capacity=30, cost=5}]`
	for _, c := range []struct{ job, plan, table, settings, want string }{
		{hubJob, hubPlan, "", "", "120 longest 30 []"},
		{hubJob, hubPlan, "", "hubs.handling_cost=2", "154 longest 30 []"},
		{hubJob, hubPlan, "", "hubs.handling_cost=2; hubs.capacity_counts=delivered; hubs.capacity=6", "138 longest 30 [capacity]"},
		{hubJob, hubPlan, "town,value\nA,0\nB,1\nC,3\nD,0", "hubs.handling_cost=table", "155 longest 30 []"},
		{hubJob, hubPlan, "", "hubs." + sizes, "125 longest 30 []"},
		{hubJob, hubPlan, "1 2 3 4", `hubs.sizes=[{name="s", capacity=9, cost="table"}]`, "125 longest 30 []"},
		{hubJob, hubPlan, "", "hubs.min_load=8", "120 longest 30 []"},
		{hubJob, hubPlan, "", "network.nodes.columns.min_load=Minimum", "120 longest 30 [min_load]"},
		{hubJob, hubPlan, "", "access.max_distance=10", "120 longest 30 []"},
		{hubJob, hubPlan, "town,km\nD,9.9", "access.max_distance=table", "120 longest 30 [max_distance]"},
		{hubJob, hubPlan, "node,hub\nA,C", "access.required=table", "120 longest 30 [required]"},
		{hubJob, hubPlan, "D,C", "access.forbidden=table", "120 longest 30 [forbidden]"},
		{hubJob, hubPlan, "", "access.speed=5; backbone.speed=10; hubs.dwell_time=3", "120 longest 11 []"},
		{hubJob, hubPlan, "", "service.max_time=20", "120 longest 30 [max_time]"},
		{hubJob, hubPlan, "", "service.max_time=20; service.min_share=0.33", "120 longest 30 []"},
		{hubJob, hubPlan, "", "service.max_time=19; service.late_cost=3", "144 longest 30 []"},
		{hubJob, hubPlan, "", "backbone.centre=A", "120 longest 30 [centre]"},
		{hubJob, routedPlan, "", "hubs.dwell_time=1; backbone.transfers=true; direct.rate=2; hubs.handling_cost=1", "199 longest 33 []"},
		{hubJob, routedPlan, "", "", "100 longest 30 [transfers direct]"},
		{facilityJob, facilityPlan, "", "links.speed=4", "150 longest 10 []"},
		{facilityJob, facilityPlan, "", "links.single_source=true", "150 longest 40 [single_source]"},
		{facilityJob, facilityPlan, "", "network.customers.columns.max_distance=Far", "150 longest 40 [max_distance]"},
		{facilityJob, facilityPlan, "site,km\nD,9", "links.max_distance=table", "150 longest 40 [max_distance]"},
		{facilityJob, facilityPlan, "customer,site\nQ,D", "links.required=table", "150 longest 40 [required]"},
		{facilityJob, facilityPlan, "", "network.flow_scale=1.25; service.unserved_cost=10", "175 longest 40 []"},
		{facilityJob, facilityPlan, "", "network.flow_scale=1.25", "150 longest 40 [demand]"},
		{facilityJob, facilityPlan, "", "sites.min_load=4; sites.handling_cost=1", "160 longest 40 [min_load]"},
	} {
		r, err := check(t, c.job, c.plan, c.table, strings.FieldsFunc(c.settings, func(r rune) bool { return r == ';' })...)
		if err != nil {
			t.Errorf("%s: %v", c.settings, err)
		} else if got := fmt.Sprint(*r.Cost, " longest ", r.Service.Longest, " ", r.BrokenRules); got != c.want {
			t.Errorf("%s gives %s, want %s", c.settings, got, c.want)
		}
	}
}

func TestRulesThatCannotHoldAreRefusedOrExplained(t *testing.T) {
	const multiple = "hubs.allocation=multiple;"
	for _, c := range []struct{ job, table, settings, want string }{
		{hubJob, "", `access.max_distance=5; hubs.closed=["A"]`, "A has no possible hub within 5; the nearest is B, at 10"},
		{hubJob, "A,D", "access.max_distance=25; access.required=table", "A must be served from D, which is 30 away, and its reach is 25"},
		{hubJob, "A,D", `hubs.closed=["D"]; access.required=table`, "A must be served from D, which may not be a hub"},
		{hubJob, "", "service.max_time=20; backbone.speed=1.2", "the trip from A to D takes at least 25, and max_time is 20"},
		{hubJob, "", "service.max_time=20; service.min_share=0.5", "at most 33.33% of the traffic can arrive"},
		{hubJob, "", "hubs.min_load=10; hubs.count=2", "the min_load of the fewest hubs that may be open is 20"},
		{hubJob, "", `hubs.sizes=[{name="s", capacity=5}]`, "node D alone carries 8, and no hub holds more than 5"},
		{facilityJob, "", "links.max_distance=8", "Q has no possible site within 8; the nearest is D, at 10"},
		{facilityJob, "", "links.single_source=true; sites.capacity=5", "customer Q must get its 6 from one site"},
		{facilityJob, "", "service.max_time=9", "the trip to Q takes at least 10"},

		{hubJob, "A,B\nA,C", "access.required=table", `table, line 2: "A" is required to have both "B" and "C"`},
		{hubJob, "A,B", "access.required=table; access.forbidden=table", `"A" is forbidden to have "B", which table requires`},
		{hubJob, "node,hub\nA,E", "access.forbidden=table", `table, line 2: hub "E" is not in towns`},
		{hubJob, "town,cost\nA,1", "hubs.handling_cost=table", `"B" has no handling_cost`},
		{hubJob, "", "service.min_share=0.9", "service.min_share needs max_time"},
		{hubJob, "", "service.max_time=9; service.min_share=95", "service.min_share is 95"},
		{hubJob, "", "service.unserved_cost=1", `service.unserved_cost works only with model = "facility"`},
		{hubJob, "", "backbone.centre=E", `backbone.centre is wrong: place "E"`},
		{hubJob + "centre = 'A'\ntransfers = true", "", "", "backbone.centre cannot stand beside transfers"},
		{hubJob, "", "hubs.sizes=[]", "hubs.sizes is empty"},
		{hubJob, "", multiple + "hubs.min_load=1", `hubs.min_load does not work with allocation = "multiple"`},
		{hubJob, "", multiple + "backbone.transfers=true", `backbone.transfers does not work with allocation = "multiple"`},
		{hubJob, "", multiple + "network.nodes.columns.min_load=Minimum", "works without min_load"},
		{facilityJob, "", "sites.dwell_time=1", `sites.dwell_time works only with model = "hub"`},
	} {
		r, _ := check(t, c.job, "", c.table, strings.FieldsFunc(c.settings, func(r rune) bool { return r == ';' })...)
		if !strings.Contains(r.Message, c.want) {
			t.Errorf("%s gives %s: %s; want %s", c.settings, r.Status, r.Message, c.want)
		}
	}
}
