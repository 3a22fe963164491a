// Package machine tells how much memory this process may use.
package machine

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// assumed is the memory of a machine that does not tell.
const assumed = 4 << 30

var memTotal = regexp.MustCompile(`MemTotal:\s*(\d+) kB`)

// Memory is the least of the machine's memory, the limits of the process's control groups, and its resource limits.
func Memory() int64 {
	least := int64(assumed)
	info, _ := os.ReadFile("/proc/meminfo")
	if match := memTotal.FindSubmatch(info); match != nil {
		kilobytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
		least = kilobytes << 10
	}
	var files []string
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for _, version := range []struct{ mark, root, file string }{
		{"0::", "/sys/fs/cgroup", "memory.max"}, {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"},
	} {
		_, group, _ := strings.Cut(string(groups), version.mark)
		for group, _, _ = strings.Cut(group, "\n"); len(group) > 1; group = filepath.Dir(group) {
			files = append(files, filepath.Join(version.root, group, version.file))
		}
		files = append(files, filepath.Join(version.root, version.file))
	}
	for _, file := range files {
		text, _ := os.ReadFile(file)
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && limit > 0 {
			least = min(least, limit)
		}
	}
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && uint64(limit.Cur) < uint64(least) {
			least = int64(limit.Cur)
		}
	}
	return least
}
