package main

import (
	"github.com/spf13/cobra"

	"github.com/sheaf-isci/sheaf/internal/cli"
)

func qualityCommands(app *cli.App) []*cobra.Command {
	return []*cobra.Command{reportCommand(app), checkCommand(app), idCommand(app)}
}
