//go:build !purego

package multisearch

import "golang.org/x/sys/cpu"

// whole is how many of some columns the vector code takes.
func whole(columns int) int {
	if !cpu.X86.HasAVX {
		return 0
	}
	return columns &^ (lanes - 1)
}

func vectorLower(costs, legs []float64, start float64) (done int) {
	if done = whole(len(costs)); done > 0 {
		avxLower(&costs[0], &legs[:done][0], done, start)
	}
	return done
}

func (o *origin) vectorSum(sum *[lanes]float64) (done int) {
	if done = whole(len(o.flow)); done > 0 {
		avxSum(sum, &o.flow[0], &o.unit[0], &o.onward[0], &o.delivery[0], done, o.toHub, o.viaOthers)
	}
	return done
}

//go:noescape
func avxLower(costs, legs *float64, count int, start float64)

//go:noescape
func avxSum(sum *[lanes]float64, flow, unit, onward, delivery *float64, count int, toHub, viaOthers float64)
