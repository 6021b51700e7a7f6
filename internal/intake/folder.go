package intake

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/weburl"
)

func (r *Reader) readPath(ctx context.Context, path string, out *sink) error {
	if weburl.HasScheme(path) {
		return r.readEndpoint(ctx, path, out)
	}
	info, err := os.Stat(path)
	if err != nil {
		return openError(path, err)
	}
	if !info.IsDir() {
		return r.openFile(path, out)
	}
	if r.readFolder(path, out) == 0 && !out.failed {
		return Place{File: path}.errorf("the folder has no file to read: it takes CSV, TSV, XLSX, XML and JSON Lines files")
	}
	return nil
}

func (r *Reader) openFile(path string, out *sink) error {
	if r.opts.Claim != nil && r.opts.Claim(path) {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return openError(path, err)
	}
	defer file.Close()
	return r.readFile(path, file, out)
}

func openError(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return Place{File: path}.errorf("%w: check the name; an endpoint's address begins with https:// or http://", err)
	}
	return Place{File: path}.errorf("cannot be opened: %w", err)
}

// readFolder reads a folder and those within it, in order of name, and returns the number of files read.
func (r *Reader) readFolder(folder string, out *sink) (files int) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		out.fail(openError(folder, err))
	}
	for _, entry := range entries {
		if out.stopped {
			break
		}
		path := filepath.Join(folder, entry.Name())
		if reason := skipReason(path, entry); reason != "" {
			r.note("%s: skipped, as it is %s", path, reason)
		} else if entry.IsDir() {
			files += r.readFolder(path, out)
		} else if err := r.openFile(path, out); errors.Is(err, errNoHeader) && mayBeProse(path) {
			r.note("%s: skipped, as it is text with no header row", path)
		} else {
			out.fail(err)
			files++
		}
	}
	return files
}

// dataExtensions include kinds that cannot be read: those must be refused, as skipping one would lose collections.
var dataExtensions = strings.Fields(".csv .tsv .tab .xlsx .xlsm .xml .ead .marcxml .mrx .rdf .json .jsonl .ndjson .xls .xlsb .ods .numbers .mrc .mrk")

func mayBeProse(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".txt" || extension == ""
}

func skipReason(path string, entry fs.DirEntry) string {
	name := strings.ToLower(entry.Name())
	extension := filepath.Ext(name)
	switch {
	case strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".~lock."):
		return "the lock file of an open document"
	case strings.HasPrefix(name, ".") || name == "__macosx":
		return "hidden"
	case entry.IsDir():
		return ""
	case mayBeProse(name) && slices.Contains([]string{"readme", "license", "licence"}, strings.TrimSuffix(name, extension)),
		!mayBeProse(name) && !slices.Contains(dataExtensions, extension):
		return "not named like a table, XML or JSON"
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "a link to a folder, or no ordinary file"
	}
	return ""
}
