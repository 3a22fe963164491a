package multisearch

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestVectorKernelsGiveThePlainBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 100 {
		row := func() []float64 {
			values := make([]float64, n)
			for j := range values {
				values[j] = r.Float64()
			}
			return values
		}
		o := origin{row(), row(), row(), row(), r.Float64() / 3, r.Float64() / 3}
		var sum [lanes]float64
		if o.plainSum(&sum, 0); o.cost() != (sum[0]+sum[2])+(sum[1]+sum[3]) {
			t.Fatalf("the sums of %d pairs differ", n)
		}
		plain := slices.Clone(o.unit)
		lower(o.unit, o.onward, o.toHub)
		if plainLower(plain, o.onward, o.toHub); !slices.Equal(plain, o.unit) {
			t.Fatalf("the costs of %d pairs differ", n)
		}
	}
}
