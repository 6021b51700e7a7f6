package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// Why a run may end early through no fault of its source.
var (
	errBusy     = errors.New("it is already being harvested")
	errOutdated = errors.New("the source was changed or removed meanwhile")
	errStopped  = errors.New("it was stopped")
	errSampled  = errors.New("the limit on records was reached")
)

// A run is one attempt on one source. Only its own goroutine touches it, its atomic fields aside.
type run struct {
	*Harvester
	source  *store.Source
	request Request
	log     *slog.Logger

	account  store.Run
	previous *store.Run // nil for a source's first
	missing  []string   // what is known to be lacking; any makes the run partial
	broken   string     // a record that could not be read, and why
	answered bool       // whether a page or file could be read
	recorded bool       // whether its end is in the database

	pipe     *pipeline
	seen     *markSet // the records that the pass has met
	received int      // in this run, repeats included

	shown struct{ received, total atomic.Int64 }
	heard atomic.Int64 // when the source last sent a page, in Unix nanoseconds
}

func (h *Harvester) newRun(source *store.Source, request Request) *run {
	r := &run{Harvester: h, source: source, request: request, log: h.options.Log.With("source", source.Name), seen: newMarkSet(nil)}
	r.account = store.Run{SourceID: source.ID, Source: source.Name, Status: store.RunRunning, Started: h.now()}
	r.heard.Store(h.db.Now().UnixNano())
	return r
}

func (h *Harvester) now() time.Time { return h.db.Now().Truncate(time.Second) }

func (r *run) do(ctx context.Context) *store.Run {
	unlock, err := r.lock(ctx, r.source.ID)
	if err == nil {
		defer unlock()
		err = r.open(ctx)
	}
	if err == nil {
		err = guarded(r.log, func() error { return r.harvest(ctx) })
	}
	if err != nil && ctx.Err() != nil {
		if err = context.Cause(ctx); !errors.Is(err, errStopped) && !errors.Is(err, errOutdated) {
			err = ctx.Err()
		}
	}
	r.conclude(ctx, err)
	return &r.account
}

// guarded turns a panic into an error, so that one source cannot bring down the others.
func guarded(log *slog.Logger, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Error("internal error", "cause", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("a fault in Sheaf itself (%v): please report it with the log", cause)
		}
	}()
	return work()
}

// open records that the run has begun. It holds the lock, so an earlier run that never ended has died.
func (r *run) open(ctx context.Context) error {
	source, err := r.db.SourceByID(ctx, r.source.ID)
	if errors.Is(err, store.ErrNotFound) {
		return errOutdated
	} else if err != nil {
		return err
	}
	if r.source = source; source.NotBefore.After(r.now()) {
		return &oai.WaitError{Until: source.NotBefore}
	}
	account := r.account
	err = r.db.WritePage(ctx, func(tx *store.Tx) error {
		runs, err := tx.Runs(ctx, source.ID, 1)
		if len(runs) > 0 && err == nil {
			if r.previous = runs[0]; r.previous.Status == store.RunRunning {
				markDied(r.previous)
				err = tx.SaveRun(r.previous)
			}
		}
		return cmp.Or(err, tx.SaveRun(&account))
	})
	if err == nil {
		r.account.ID = account.ID
		r.log.Info("harvest started", "url", source.URL)
	}
	return err
}

func (r *run) harvest(ctx context.Context) (err error) {
	if err := checkTrust(r.source); err != nil {
		return err
	}
	r.report(0, 0) // a source that is slow to answer shows too
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if r.pipe, err = r.startPipeline(ctx, cancel); err != nil {
		return err
	}
	defer func() {
		// A failure to store comes first: it is why the fetching stopped.
		if failure := r.pipe.close(); failure != nil {
			err, r.answered = failure, r.pipe.stored
		}
		r.account.RunCounts = r.pipe.counts
	}()
	if !weburl.HasScheme(r.source.URL) {
		return r.harvestFiles(ctx)
	}
	client, err := r.Client(ctx, r.source)
	if err != nil {
		return err
	}
	client.OnRetry = r.noteRetry
	if r.source.SetsAsCollections {
		return r.harvestSets(ctx, client)
	}
	return r.harvestRepository(ctx, client)
}

// take passes a page to the pipeline. If p is not nil, it is committed together with the page.
func (r *run) take(ctx context.Context, arrivals []arrival, p *progress) error {
	var limit error
	if room := r.request.MaxRecords - r.received; r.request.MaxRecords > 0 && len(arrivals) > room {
		arrivals, p, limit, r.account.Sampled = arrivals[:room], nil, errSampled, true
	}
	r.received += len(arrivals)
	r.answered = r.answered || len(arrivals) > 0
	r.heard.Store(r.db.Now().UnixNano())
	b := &batch{arrivals: arrivals, account: r.account}
	for i := range arrivals {
		a := &arrivals[i]
		a.ensureIdentifier()
		r.noteBroken(a)
		if m := mark(a.Identifier); r.seen.add(m) {
			b.marks = append(b.marks, m)
		} else {
			a.repeat = true
		}
	}
	if p != nil {
		b.progress = p.encode()
	}
	return cmp.Or(r.pipe.send(ctx, b), limit)
}

// noteBroken keeps one cause for the run's message: a limit before any other, as the operator can raise it.
func (r *run) noteBroken(a *arrival) {
	if _, pastLimit := errors.AsType[*oai.LimitError](a.Broken); pastLimit || a.Broken != nil && r.broken == "" {
		r.broken = fmt.Sprintf("%.200s: %v", a.Identifier, a.Broken)
	}
}

func (r *run) report(received, total int) {
	r.shown.received.Store(int64(received))
	r.shown.total.Store(int64(total))
	if r.options.OnProgress != nil {
		r.options.OnProgress(r.source.Name, received, total)
	}
}

// write commits a change, unless the source has been removed or pointed elsewhere since the run began.
func (r *run) write(ctx context.Context, change func(*store.Tx) error) error {
	return r.db.WritePage(ctx, func(tx *store.Tx) error {
		current, err := tx.SourceByID(ctx, r.source.ID)
		if errors.Is(err, store.ErrNotFound) || err == nil && current.Generation != r.source.Generation {
			return errOutdated
		} else if err != nil {
			return err
		}
		return change(tx)
	})
}
