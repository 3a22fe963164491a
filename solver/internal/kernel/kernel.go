// Package kernel holds the loops in which the hub searches spend their time. Each has a form in plain Go, and on amd64
// one in SSE2 and one in AVX. All forms give the same bits: they sum in four lanes, add the lanes in the same order, and
// never fuse a multiplication with an addition (which is what the float64 conversions forbid).
//
// The CPU decides the form. GODEBUG=cpu.avx=off picks SSE2, and the build tag purego picks plain Go.
package kernel

// Lanes is the number of sums that a loop keeps side by side.
const Lanes = 4

type laneSums [Lanes]float64

func (s *laneSums) total() float64 { return (s[0] + s[2]) + (s[1] + s[3]) }

// Larger is max without its care for NaN and -0.
func Larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Smaller is min without its care for NaN and -0.
func Smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}
