package cli

import (
	"bufio"
	"cmp"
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
		return buffered(cmd.OutOrStdout(), "the output", write)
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
	if err := cmp.Or(buffered(partial, path, write), partial.Chmod(mode), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), path)
}

func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; name a file", path, errors.Unwrap(err))
	}
	return errors.Join(buffered(file, path, write), file.Close())
}

func buffered(w io.Writer, name string, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(destination{w, name}, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// A destination's errors have the name that the user gave, rather than the temporary one.
type destination struct {
	io.Writer
	name string
}

func (d destination) Write(b []byte) (int, error) {
	n, err := d.Writer.Write(b)
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		err = fmt.Errorf("cannot write %s: %w; free some space there, or choose another place", d.name, failure.Err)
	}
	return n, err
}
