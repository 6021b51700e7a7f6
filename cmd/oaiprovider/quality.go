package main

import (
	"github.com/spf13/cobra"

	"github.com/sheaf-isci/sheaf/internal/cli"
)

func qualityCommands(*cli.App) []*cobra.Command { return nil }
