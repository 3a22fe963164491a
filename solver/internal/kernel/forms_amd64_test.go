//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// forms yields the name of each form that this CPU has, with that form in use.
func forms(yield func(string) bool) {
	defer func() { useAVX = cpu.X86.HasAVX }()
	useAVX = false
	if yield("sse2") && cpu.X86.HasAVX {
		useAVX = true
		yield("avx")
	}
}
