package harvest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/gofrs/flock"

	"github.com/sheaf-isci/sheaf/internal/groupfile"
)

// lockPatience outlasts another process's look at whether the lock is held.
const lockPatience = 200 * time.Millisecond

// lockFile names a source's lock, in a folder beside the database however that was reached.
// The system releases such a lock when its process ends, so none is ever stale.
func (h *Harvester) lockFile(sourceID int64) string {
	path, err := filepath.EvalSymlinks(h.db.Path())
	if err != nil {
		path = h.db.Path()
	}
	return filepath.Join(path+"-locks", strconv.FormatInt(sourceID, 10))
}

// lock takes a source for this goroutine, or returns errBusy.
func (h *Harvester) lock(ctx context.Context, sourceID int64) (unlock func(), err error) {
	file := flock.New(h.lockFile(sourceID))
	if err = groupfile.Mkdir(filepath.Dir(file.Path())); err == nil {
		err = groupfile.Create(file.Path())
	}
	if err == nil {
		patience, cancel := context.WithTimeout(ctx, lockPatience)
		defer cancel()
		_, err = file.TryLockContext(patience, lockPatience/10)
	}
	switch {
	case err == nil:
		return func() { _ = file.Unlock() }, nil
	case errors.Is(err, context.DeadlineExceeded):
		return nil, errBusy
	}
	return nil, fmt.Errorf("cannot lock the source: %w; the database's folder must be writable", err)
}

// Running reports whether any process is harvesting the source.
func (h *Harvester) Running(sourceID int64) bool {
	file := flock.New(h.lockFile(sourceID), flock.SetFlag(os.O_RDONLY))
	free, err := file.TryRLock()
	if free {
		_ = file.Unlock()
	}
	return err == nil && !free
}
