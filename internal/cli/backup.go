package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
)

// BackupCommand copies the database.
func BackupCommand(app *App) *cobra.Command {
	var replace bool
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write a consistent copy of the database, even while it is served",
		Long: `Writes a copy of the database as it is at one moment. Other commands and the server
may go on meanwhile. The copy is an ordinary database: use it with --db, or stop the
server and put it in the original's place.`,
		Example: fmt.Sprintf("  %[1]s backup copy.db\n  %[1]s backup --replace /var/backups/nightly.db", app.Name()),
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			db, err := app.Open()
			if err != nil {
				return err
			}
			path := args[0]
			if info, err := os.Stat(path); err == nil && (!replace || !info.Mode().IsRegular()) {
				return fmt.Errorf("%s exists already: name a new file, or pass --replace to write over an earlier copy", path)
			}
			if err := db.Backup(cmd.Context(), path); err != nil {
				return err
			}
			result := struct {
				File string `json:"file"`
			}{path}
			return app.Print(cmd, result, func(w io.Writer) { fmt.Fprintf(w, "Copied %s to %s.\n", db.Path(), path) })
		},
	}
	cmd.Flags().BoolVar(&replace, "replace", false, "write over FILE if it exists")
	return cmd
}
