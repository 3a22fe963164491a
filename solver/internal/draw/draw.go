// Package draw makes several random choices from one 64-bit number, for loops where a number for each would cost too much.
package draw

import (
	"math/bits"

	"hubd/solver"
)

// Bits is what is left of a random number. A choice among n uses up log2(n) bits. Choices are as good as independent
// while they use about 56 bits in all.
type Bits uint64

// From takes a number from an effort's stream.
func From(e *solver.Effort) Bits { return Bits(e.Bits()) }

// Intn returns a number from 0 to n-1.
func (b *Bits) Intn(n int) int {
	choice, rest := bits.Mul64(uint64(*b), uint64(n))
	*b = Bits(rest)
	return int(choice)
}

// Chance is true in so many cases out of all.
func (b *Bits) Chance(cases, outOf int) bool { return b.Intn(outOf) < cases }

// Early returns a number from 0 to n-1, the smaller of two: an index into a list sorted best first.
func (b *Bits) Early(n int) int { return min(b.Intn(n), b.Intn(n)) }

// tolerances is the number of values that solver.Tolerance has.
const tolerances = 1024

// Tolerance returns an exponential variate of mean 1, as solver.Tolerance does. It uses ten bits.
func (b *Bits) Tolerance() float64 { return solver.Tolerance(uint64(b.Intn(tolerances))) }
