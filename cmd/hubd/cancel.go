package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"hubd/daemon"
)

func cancelCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "cancel --dir DIR NAME", Short: "Stop a job and keep its best plan", Args: cobra.ExactArgs(1)}
	dir := addDirFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		err := daemon.Cancel(*dir, args[0])
		if err == nil {
			fmt.Printf("Asked the daemon to stop %q.\n", args[0])
		}
		return err
	}
	return cmd
}
