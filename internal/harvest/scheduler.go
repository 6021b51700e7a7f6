package harvest

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/sheaf-isci/sheaf/store"
)

const (
	// pollInterval is how soon another process's changes to the sources are noticed.
	pollInterval = 500 * time.Millisecond
	// A run whose source has been silent for stalledAfter gives up its place, though it goes on waiting.
	stalledAfter = 5 * time.Second
	// With those, stalledFactor times Options.Parallel may be under way.
	stalledFactor = 8
	// maxPerHost keeps the sources of one host, which take turns anyway, from filling every place.
	maxPerHost = 4
	// unrecordedPause keeps a source from being run without end while the database cannot be written.
	unrecordedPause = time.Minute
)

// A Scheduler harvests each source when it is due by the database's clock.
type Scheduler struct {
	*Harvester
	wake chan struct{}

	mu     sync.Mutex
	active map[int64]*job      // by source ID, as are the others
	asked  map[int64]Request   // by RunNow, and not yet started
	rested map[int64]time.Time // until when a source is left alone, whatever the database says
	jobs   sync.WaitGroup
}

type job struct {
	source *store.Source
	run    *run
	stop   context.CancelCauseFunc
}

// NewScheduler returns a scheduler for h's sources. It does nothing until [Scheduler.Serve] is called.
func NewScheduler(h *Harvester) *Scheduler {
	return &Scheduler{Harvester: h, wake: make(chan struct{}, 1), active: map[int64]*job{}, asked: map[int64]Request{}, rested: map[int64]time.Time{}}
}

// Serve keeps the schedule until ctx ends, and returns once the runs under way have stopped.
func (s *Scheduler) Serve(ctx context.Context) error {
	defer s.jobs.Wait()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for failing := false; ; {
		err := s.step(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			s.options.Log.Error("the schedule cannot be read", "cause", err)
		}
		failing = err != nil
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		case <-s.wake:
		}
	}
}

// RunNow starts a run in the background, ahead of the schedule and whether or not the source is paused.
func (s *Scheduler) RunNow(ctx context.Context, name string, request Request) error {
	source, err := s.Source(ctx, name)
	if err != nil {
		return err
	}
	if source.NotBefore.After(s.now()) {
		return fmt.Errorf("%s asked to be left alone until %s; resuming it ends the wait", source.Name, source.NotBefore.Format(time.RFC3339))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.active[source.ID] != nil || s.Running(source.ID) {
		return fmt.Errorf("%s: %w", source.Name, errBusy)
	}
	s.asked[source.ID] = request
	s.nudge()
	return nil
}

// Stop ends this scheduler's run of a source, and reports whether there was one. The next run resumes it.
func (s *Scheduler) Stop(sourceID int64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, asked := s.asked[sourceID]
	delete(s.asked, sourceID)
	job := s.active[sourceID]
	if job != nil {
		job.stop(errStopped)
	}
	return asked || job != nil
}

// Busy reports whether a run of the source is under way in any process, or about to start in this one.
func (s *Scheduler) Busy(sourceID int64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	_, asked := s.asked[sourceID]
	return asked || s.active[sourceID] != nil || s.Running(sourceID)
}

// Progress tells how many records this scheduler's run of a source has received, and of how many, or 0 if that is unknown.
func (s *Scheduler) Progress(sourceID int64) (received, total int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if job := s.active[sourceID]; job != nil {
		return int(job.run.shown.received.Load()), int(job.run.shown.total.Load())
	}
	return 0, 0
}

func (s *Scheduler) nudge() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// step stops the runs that are outdated, and starts those that are asked for or due, as far as there is room.
func (s *Scheduler) step(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, job := range s.active {
		switch source, err := s.db.SourceByID(ctx, id); {
		case errors.Is(err, store.ErrNotFound), err == nil && source.Generation != job.source.Generation:
			job.stop(errOutdated)
		case err == nil && source.Paused && !job.source.Paused:
			job.stop(errStopped)
		}
	}
	for id, request := range s.asked {
		source, err := s.db.SourceByID(ctx, id)
		if err != nil || s.start(ctx, source, request) {
			delete(s.asked, id)
		}
	}
	due, err := s.db.DueSources(ctx)
	if err != nil {
		return err
	}
	for _, source := range due {
		if rest := s.rested[source.ID].Sub(s.now()); rest <= 0 || rest > unrecordedPause {
			delete(s.rested, source.ID)
			s.start(ctx, source, Request{})
		}
	}
	return nil
}

func (s *Scheduler) start(ctx context.Context, source *store.Source, request Request) bool {
	if s.active[source.ID] != nil || !s.hasRoomFor(source) || s.Running(source.ID) {
		return false
	}
	ctx, stop := context.WithCancelCause(ctx)
	j := &job{source: source, run: s.newRun(source, request), stop: stop}
	s.active[source.ID] = j
	s.jobs.Go(func() {
		defer stop(nil)
		account := j.run.do(ctx)
		s.mu.Lock()
		defer s.mu.Unlock()
		if delete(s.active, source.ID); !j.run.recorded && account.Status != store.RunDeferred {
			s.rested[source.ID] = s.now().Add(unrecordedPause)
		}
		s.nudge()
	})
	return true
}

func (s *Scheduler) hasRoomFor(source *store.Source) bool {
	if len(s.active) >= stalledFactor*s.options.Parallel {
		return false
	}
	lively, neighbours, host := 0, 0, hostOf(source.URL).Host
	for _, job := range s.active {
		if s.db.Now().Sub(time.Unix(0, job.run.heard.Load())) < stalledAfter {
			lively++
		}
		if host != "" && hostOf(job.source.URL).Host == host {
			neighbours++
		}
	}
	return lively < s.options.Parallel && neighbours < maxPerHost
}
