package input

import "testing"

const forbidding = `distances = { file = "d", missing = "forbidden" }` + "\n"

func TestNodesWithoutADistanceCannotBeLinked(t *testing.T) {
	const gap = "[0 4 10 4 0 5 10 5 0] [[false false true] [false false false] [true false false]]"
	for _, c := range []struct{ name, keys, distances, want string }{
		{"left out", forbidding, "from,to,km\nAlba,Bonn,4\nCork,Bonn,5", gap},
		{"blank", forbidding, ",Alba,Bonn,Cork\nAlba,0,4,\nBonn,4,0,5\nCork,,5,0", gap},
		{"words", forbidding, "inf,4,NaN\nInfinity,inf,5\n∞,NA,inf", gap},
		{"scaled", forbidding + "distance_scale = 2", "0,2,nan\n2,0,2.5\nnan,2.5,0", gap},
		{"one way", forbidding, "0,4,inf\n4,0,5\n7,5,0", "[0 4 7 4 0 5 7 5 0] []"},
		{"misspelt", forbidding, "from,to,km\nAlba,Bonn,4\nKork,Bonn,5", `"Kork" (did you mean "Cork"?)`},
		{"no key", `distances = "d"`, "from,to,km\nAlba,Bonn,4\nCork,Bonn,5", `{ file = "d", missing = "forbidden" }`},
		{"other names", `distances = "d"`, "from,to,km\n1,2,4", `"Alba" comes from f, and has no distance at all. The two must use the same names`},
		{"no key for a word", `distances = "d"`, "0,4,inf\n4,0,5\ninf,5,0", `{ file = "d", missing = "forbidden" }`},
		{"another table", `nodes = { file = "d", missing = "forbidden" }`, "", "is only for network.distances"},
	} {
		l, err := load(t, "flows = 'f'\n"+c.keys, files{"f": ",Alba,Bonn,Cork\nAlba,0,1,1\nBonn,1,0,1\nCork,1,1,0", "d": c.distances})
		expect(t, c.name, c.want, err, l.Distance, l.Missing)
	}
}

func TestSitesWithoutADistanceCannotBeLinked(t *testing.T) {
	const gap = "[1 8 3 4] [[false true] [false false]]"
	for _, c := range []struct{ name, sites, customers, distances, want string }{
		{"sites as rows", "P\nQ", "a,1\nb,1", ",a,b\nP,1,NaN\nQ,3,4", gap},
		{"sites as columns", "P\nQ", "a,1\nb,1", ",P,Q\na,1,3\nb,inf,4", gap},
		{"no labels", "P\nQ", "a,1\nb,1", "1,inf\n3,4", gap},
		{"both counted from 1", "1\n2", "1,1\n2,1", "site,customer,km\n1,1,1\n2,1,3\n2,2,4", gap},
		{"the same places", "a\nb", "a,1\nb,1", "from,to,km\na,a,0\nb,a,3\nb,b,0", "[0 3 3 0] []"},
		{"counted, and customers as rows", "1\n2", "1,1\n2,1\n3,1", ",1,2\n1,1,4\n2,2,5\n3,3,6", "[1 2 3 4 5 6] []"},
	} {
		content := files{"s": "name\n" + c.sites, "c": "name,demand\n" + c.customers, "d": c.distances}
		l, err := load(t, "sites = 's'\ncustomers = 'c'\n"+forbidding, content)
		expect(t, c.name, c.want, err, l.Distance, l.Missing)
	}
}
