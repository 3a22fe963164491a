// Package figure writes numbers for people to read.
package figure

import (
	"math"
	"strconv"
	"strings"
)

// Text groups thousands, and keeps two decimals, or three significant digits below 1: "1,066.25", "300", "0.00417".
func Text(x float64) string {
	if math.IsInf(x, 0) {
		return "unlimited"
	}
	if math.Abs(x) < 1 || math.Abs(x) >= 1e18 {
		return strconv.FormatFloat(x, 'g', 3, 64)
	}
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', 2, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if x < 0 {
		whole = "-" + whole
	}
	if decimals == "00" {
		return whole
	}
	return whole + "." + decimals
}

// Count writes a number with its noun: "1 hub", "1,200 nodes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Text(float64(n)) + " " + noun
}

// Megabytes writes a size in whole megabytes of 2^20 bytes, rounded up.
func Megabytes(bytes int64) string { return Text(math.Ceil(float64(bytes)/(1<<20))) + " MB" }
