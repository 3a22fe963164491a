package main

import "github.com/spf13/cobra"

func serveCommand() *cobra.Command  { return &cobra.Command{Use: "serve"} }
func statusCommand() *cobra.Command { return &cobra.Command{Use: "status"} }
func cancelCommand() *cobra.Command { return &cobra.Command{Use: "cancel"} }
