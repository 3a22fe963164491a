package islands

import (
	"time"

	"hubd/solver"
)

const (
	// With fewer islands for each worker than this, the workers would wait for one another at every join.
	fewestPerWorker = 2

	// An island needs about so many generations to earn its keep. Fewer islands go deeper, and more explore more.
	usefulGenerations = 60

	workPerSecond = 500_000_000 // on one worker
)

// FitCount lowers a number of islands to what a search has time for. A limit of 0 is none.
// It reads no clock, so the same arguments give the same count on any machine.
func FitCount(count int, model solver.Model, workers int, limit time.Duration) int {
	if limit <= 0 {
		return count
	}
	workers = max(workers, 1)
	generations := limit.Seconds() * float64(workers) * workPerSecond / float64(max(model.Quota(), 1))
	return int(min(float64(count), max(generations/usefulGenerations, float64(fewestPerWorker*workers))))
}
