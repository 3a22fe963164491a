package hubsearch

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// table has parts of p random numbers each, padded with zeros to the stride.
func table(r *rand.Rand, parts, p, stride int) []float64 {
	values := make([]float64, parts*stride)
	for at := range values {
		if at%stride < p {
			values[at] = 100 * r.Float64()
		}
	}
	return values
}

func TestVectorKernelsGiveThePlainBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		p := 2 + r.IntN(40)
		stride, a := (p/lanes+1)*lanes, r.IntN(p)
		b := (a + 1 + r.IntN(p-1)) % p
		rowA, rowB, nodeI, nodeJ := table(r, rowParts, p, stride), table(r, rowParts, p, stride), table(r, 2, p, stride), table(r, 2, p, stride)
		for c := range 2 * stride {
			rowA[c], rowB[c] = rowA[c]+nodeI[c], rowB[c]+nodeJ[c]
		}
		s := []stairs{{r.Float64(), sharp, 0, 0}, {r.Float64(), 1 + 9*r.Float64(), r.Float64(), 1}}[r.IntN(2)]
		if got, want := stepDelta(rowA, rowB, nodeI, nodeJ, a, b, p, stride, &s), plainStepDelta(rowA, rowB, nodeI, nodeJ, a, b, p, stride, &s); got != want {
			t.Fatalf("stepDelta is %v, want %v", got, want)
		}
		if got, want := dot(nodeI, rowA, p, stride), plainDot(nodeI, rowA, p, stride); got != want {
			t.Fatalf("dot is %v, want %v", got, want)
		}
		got, flows := table(r, 6, p, stride), []Exchange{{1.5, 2.25}, {3, 4}, {r.Float64(), r.Float64()}}
		want := slices.Clone(got)
		transfer(got, flows, []int32{2, 0}, stride, a, b)
		if plainTransfer(want, flows, []int32{2, 0}, stride, a, b); !slices.Equal(got, want) {
			t.Fatal("transfer differs")
		}
		row, sum := make([]float32, p), make([]float32, p)
		for at := range row {
			row[at], sum[at] = r.Float32(), r.Float32()
		}
		plain := slices.Clone(sum)
		addRow(sum, row, 1.7)
		if plainAddRow(plain, row, 1.7); !slices.Equal(sum, plain) {
			t.Fatal("addRow differs")
		}
	}
}

// BenchmarkStepDelta times the chosen kernel beside the plain one, at 30 hubs.
func BenchmarkStepDelta(b *testing.B) {
	const p, stride = 30, 36
	r, s := rand.New(rand.NewPCG(1, 2)), stairs{0.1, sharp, 0, 0}
	rowA, rowB, nodeI, nodeJ := table(r, rowParts, p, stride), table(r, rowParts, p, stride), table(r, 2, p, stride), table(r, 2, p, stride)
	b.Run("chosen", func(b *testing.B) {
		for b.Loop() {
			stepDelta(rowA, rowB, nodeI, nodeJ, 1, 2, p, stride, &s)
		}
	})
	b.Run("plain", func(b *testing.B) {
		for b.Loop() {
			plainStepDelta(rowA, rowB, nodeI, nodeJ, 1, 2, p, stride, &s)
		}
	})
}
