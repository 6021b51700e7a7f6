//go:build !cgo

package store

import "errors"

// Without cgo the driver compiles to a stub that fails at its first use.
func checkDriver() error {
	return errors.New("this program was built without cgo, which SQLite needs: install a C compiler " +
		"(Debian and Ubuntu: apt install gcc; macOS: xcode-select --install; Windows: MinGW-w64), " +
		"then build again with CGO_ENABLED=1")
}

func isBusy(error) bool { return false }

func spaceHint(error) string { return "" }

func (db *DB) explain(err error) error { return err }
