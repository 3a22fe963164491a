package hubd_test

import (
	"context"
	"fmt"
	"log"

	"hubd"
)

func ExampleSolve() {
	result, err := hubd.Solve(context.Background(), "configs/examples/warehouses", hubd.Options{Generations: 10, Set: []string{"sites.count=7"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "with", len(result.Sites), "sites")
	// Output: solved with 7 sites
}

var line = map[string][]byte{
	"line.toml": []byte(`
model = "hub"
network = { nodes = "towns.csv", flows = "letters.csv" }
hubs = { count = 1 }
access = { collect_rate = 1, distribute_rate = 1, max_distance = 15 }`),
	"towns.csv":   []byte("name,x,y\nWest,0,0\nMiddle,10,0\nEast,20,0\n"),
	"letters.csv": []byte("from,to,amount\nWest,East,5\nEast,Middle,2\n"),
	"today.csv":   []byte("node,hub\nMiddle,West\nEast,West\n"),
}

func ExampleSolve_fromMemory() {
	result, err := hubd.Solve(context.Background(), "line.toml", hubd.Options{Files: line})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Hubs[0].Name, *result.Cost, result.Service.Longest)
	// Output: Middle 120 20
}

func ExampleCheck() {
	result, err := hubd.Check(context.Background(), "line.toml", "today.csv", hubd.Options{Files: line})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(*result.Cost, result.BrokenRules, result.Violations)
	// Output: 160 [max_distance] [East is 20 from West, and may be at most 15]
}
