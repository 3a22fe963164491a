package input

import (
	"fmt"

	"hubd/internal/machine"
	"hubd/solver/figure"
)

// The fixed limits.
const (
	// MaxNodes bounds a hub network's nodes, and a facility job's sites.
	MaxNodes     = 5000
	maxCustomers = 100_000
	maxData      = 512 << 20
	maxUnpacked  = 256 << 20
)

// Limits is what one job may take of this machine.
type Limits struct {
	Memory  int64 // bytes
	Workers int
}

// DefaultLimits allows three quarters of the memory that the process may use.
func DefaultLimits(workers int) Limits {
	return Limits{Memory: machine.Memory() / 4 * 3, Workers: workers}
}

// DataBytes bounds each of a job's files, and all together where they travel as a bundle.
// A file is in memory up to three times while it is decoded.
func (l Limits) DataBytes() int64 { return min(maxData, l.Memory/4) }

// UnpackedBytes bounds an xlsx, whose parsed form is many times its XML.
func (l Limits) UnpackedBytes() int64 { return min(maxUnpacked, l.Memory/16) }

// Admit refuses a job that would take more than the budget.
func (l Limits) Admit(bytes int64) error {
	if bytes > l.Memory {
		return fmt.Errorf("the job would take about %s of memory, and the budget is %s", figure.Megabytes(bytes), figure.Megabytes(l.Memory))
	}
	return nil
}

// admitPairs is asked before a table of rows x columns is made. The estimate is the least that any model needs.
func (l Limits) admitPairs(rows, columns int, bytesEach int64) error {
	if rows > MaxNodes {
		return fmt.Errorf("the network has at least %s, and the limit is %s", figure.Count(rows, "place"), figure.Text(MaxNodes))
	}
	if columns > maxCustomers {
		return fmt.Errorf("the network has at least %s, and the limit is %s", figure.Count(columns, "customer"), figure.Text(maxCustomers))
	}
	return l.Admit(bytesEach * int64(rows) * int64(columns))
}

// AdmitNodes refuses a network of more nodes than fit.
func (l Limits) AdmitNodes(n int) error { return l.admitPairs(n, n, 48) }

func (l Limits) admitFacilities(sites, customers int) error {
	return l.admitPairs(sites, customers, 24)
}
