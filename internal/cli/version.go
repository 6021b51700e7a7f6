package cli

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by the release build, with -ldflags -X.
var version string

// Version is the release, else what the Go tool knows of the checkout.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// VersionCommand prints the version.
func VersionCommand(app *App) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  " + app.Name() + " version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			build := struct {
				Program string `json:"program"`
				Version string `json:"version"`
				Go      string `json:"go"`
			}{app.Name(), Version(), runtime.Version()}
			return app.Print(cmd, build, func(w io.Writer) {
				fmt.Fprintf(w, "%s %s (Sheaf, %s)\n", build.Program, build.Version, build.Go)
			})
		},
	}
}
