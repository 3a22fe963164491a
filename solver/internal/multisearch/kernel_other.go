//go:build !amd64 || purego

package multisearch

func vectorLower([]float64, []float64, float64) (done int) { return 0 }

func (*origin) vectorSum(*[lanes]float64) (done int) { return 0 }
