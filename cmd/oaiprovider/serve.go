package main

import (
	"github.com/spf13/cobra"

	"github.com/sheaf-isci/sheaf/internal/cli"
)

func serveCommand(app *cli.App) *cobra.Command {
	return cli.ServeCommand(app, cli.Serving{
		Short: "Serve the published collections over OAI-PMH",
		Long:  "Serves the published collections to harvesters at /oai, as dccap, oai_dc and marcxml.",
	})
}
