package store

import "errors"

// Errors that callers tell apart, with [errors.Is].
var (
	ErrNotFound   = errors.New("not found")
	ErrNoDatabase = errors.New("no database")
	ErrBusy       = errors.New("another process has been writing to the database for a long time; try again when it has finished")
)
