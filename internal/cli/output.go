package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

// Output gives write the file that --output names, or standard output if path is empty or "-".
// A file that is there already is replaced only when write has succeeded.
func (a *App) Output(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return buffered(cmd.OutOrStdout(), write)
	}
	mode := os.FileMode(0o644)
	if existing, err := os.Stat(path); err == nil {
		if db, err := os.Stat(a.dbPath); err == nil && os.SameFile(existing, db) {
			return Usagef("%s is the database: name another file", path)
		}
		if !existing.Mode().IsRegular() {
			return writeInPlace(path, write) // a pipe or device cannot be replaced
		}
		mode = existing.Mode().Perm()
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	partial, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; choose another place", path, errors.Unwrap(err))
	}
	defer os.Remove(partial.Name())
	if err := errors.Join(buffered(partial, write), partial.Chmod(mode), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), path)
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; name a file", path, errors.Unwrap(err))
	}
	return errors.Join(buffered(file, write), file.Close())
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
