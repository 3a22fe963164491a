//go:build !amd64 || purego

package kernel

func forms(yield func(string) bool) { yield("purego") }
