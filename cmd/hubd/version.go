package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"
)

// release is the version, which the Makefile also gives the package. revision is set by the Makefile.
var release, revision = "0.1.0", "unknown"

func version() string {
	return fmt.Sprintf("%s (revision %s, %s, %s/%s)", release, revision, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(*cobra.Command, []string) { fmt.Println("hubd", version()) },
	}
}
