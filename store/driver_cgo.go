//go:build cgo

package store

import (
	"errors"
	"fmt"

	"github.com/mattn/go-sqlite3"
)

func checkDriver() error { return nil }

func isBusy(err error) bool {
	failure, ok := errors.AsType[sqlite3.Error](err)
	return ok && failure.Code == sqlite3.ErrBusy
}

// spaceHint is the remedy for an error that a full disk gives, else empty.
func spaceHint(err error) string {
	if failure, ok := errors.AsType[sqlite3.Error](err); ok && (failure.Code == sqlite3.ErrFull || failure.Code == sqlite3.ErrIoErr) {
		return "; free some space there or check the disk, and try again"
	}
	return ""
}

// explain adds the file and the remedy to the SQLite errors that an operator can act on.
func (db *DB) explain(err error) error {
	failure, ok := errors.AsType[sqlite3.Error](err)
	if !ok {
		return err
	}
	switch failure.Code {
	case sqlite3.ErrNotADB:
		return fmt.Errorf("%s is not a database: name the right file with --db (%w)", db.path, err)
	case sqlite3.ErrCorrupt:
		return fmt.Errorf("%s is damaged: put a backup in its place (%w)", db.path, err)
	case sqlite3.ErrFull, sqlite3.ErrIoErr:
		return fmt.Errorf("cannot write %s: %w; the unfinished change was undone, so free some space or check the disk, and try again", db.path, err)
	case sqlite3.ErrReadonly, sqlite3.ErrCantOpen, sqlite3.ErrPerm:
		return fmt.Errorf("cannot use %s: %w; this user needs to write both the file and its folder", db.path, err)
	}
	return err
}
