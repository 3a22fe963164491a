package main

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"hubd/daemon"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "serve --dir DIR", Short: "Solve the jobs that are dropped in DIR/inbox", Args: cobra.NoArgs}
	var options daemon.Options
	cmd.Flags().StringVar(&options.Dir, "dir", "", "the job directory, which is created if need be")
	cmd.Flags().StringVar(&options.Config, "config", "", "the daemon's TOML config; SIGHUP reloads it")
	cmd.Flags().IntVar(&options.Workers, "workers", 0, "threads that search (default: the config's, else the cores that it may use)")
	cmd.Flags().BoolVar(&options.Drain, "drain", false, "exit once nothing is waiting or running")
	cmd.Flags().StringVar(&options.NATS, "nats", "", "share jobs through the NATS server at this URL")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ctx, stop := interruptible(cmd)
		defer stop()
		reload := make(chan os.Signal, 1)
		signal.Notify(reload, syscall.SIGHUP)
		signal.Ignore(syscall.SIGPIPE) // a reader of the log may come and go
		options.Reload = reload
		return daemon.Run(ctx, options)
	}
	return cmd
}
