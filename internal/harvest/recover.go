package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"time"

	"github.com/sheaf-isci/sheaf/oai"
)

const (
	maxRestarts = 3 // of one list whose tokens are refused
	// maxFruitless bounds the failures between two new records. Halving down to one second takes about thirty.
	maxFruitless = 100
	// A time-out, or a response past the limit, counts as so many of them.
	costOfSlowFailure = 12
)

// recovery is what a run has learnt about its source's faults.
type recovery struct {
	restarts  int // of the current window
	fruitless int // failures since the last new record

	unproven      bool // Identify failed, and no list has answered yet
	storedToken   bool // the token is an earlier run's, and has not been answered yet
	slowToFail    bool
	regranulated  bool
	datesIgnored  bool
	singlesFutile bool // GetRecord keeps failing
}

func (r *recovery) count(fault error) {
	r.fruitless++
	if isSlow(fault) {
		r.fruitless, r.slowToFail = r.fruitless+costOfSlowFailure-1, true
	}
}

func isSlow(fault error) bool {
	_, pastLimit := errors.AsType[*oai.LimitError](fault)
	return pastLimit || errors.Is(fault, os.ErrDeadlineExceeded)
}

// retries are few where a failure is expected and has another remedy.
func (l *lister) retries() int {
	p := l.Pass
	inPart := p != nil && len(p.Windows) > 0 && p.Windows[0].Part
	if l.recovery.unproven || inPart && (l.recovery.slowToFail || l.canCut(p.Windows[0])) {
		return min(l.options.Retries, 1)
	}
	return l.options.Retries
}

// recover finds another way to the current window's records after its list has failed, or leaves the window for the next run.
// An error ends this run, and the next takes up the list where it stood.
func (l *lister) recover(ctx context.Context, fault error) error {
	if l.recovery.count(fault); l.recovery.fruitless > maxFruitless {
		return cmp.Or(l.checkpoint(ctx), fmt.Errorf("too many requests failed without a new record between them, the last being %w", fault))
	}
	status := failureOf(fault).Status
	refused := isProtocolError(fault) || status == http.StatusBadRequest || status == http.StatusUnprocessableEntity
	switch {
	case refused && l.Pass.List.Token != "":
		return l.afterBadToken(ctx, fault)
	case refused:
		return l.afterBadArguments(ctx, fault)
	}
	return l.afterFailure(ctx, fault)
}

func (l *lister) restart() {
	l.recovery.restarts++
	l.recovery.storedToken = false
	l.account.Retries++
	l.Pass.List.Token, l.Pass.List.Received = "", 0
}

func (l *lister) afterBadToken(ctx context.Context, fault error) error {
	w := l.Pass.Windows[0]
	// Where tokens have expired before, a part is narrowed at once.
	if l.recovery.restarts < maxRestarts && (!w.Part || !l.canCut(w)) {
		l.log.Warn("starting the list again", "window", w.String(), "cause", fault)
		l.restart()
		return nil
	}
	if err := l.probe(ctx, w.Set); err != nil && !isFault(err) {
		return err
	}
	return l.narrow(ctx, fault, false)
}

func (l *lister) afterBadArguments(ctx context.Context, fault error) error {
	w := &l.Pass.Windows[0]
	switch {
	case errors.Is(fault, oai.CannotDisseminateFormat):
		l.LastFull = time.Time{} // so that the next run chooses anew
		return l.abandon(ctx, l.badFormat(fault))
	case !w.dated():
	case !l.recovery.regranulated: // what Identify announces is not always what is taken
		l.recovery.regranulated, l.granularity = true, otherGranularity(l.granularity)
		return nil
	case !w.Part:
		l.warn("the source refuses dates (%v), so its whole list was read", fault)
		w.From, w.Until, l.recovery.datesIgnored = time.Time{}, time.Time{}, true
		return nil
	}
	return l.abandon(ctx, fault.Error())
}

func otherGranularity(g oai.Granularity) oai.Granularity {
	if g == oai.Days {
		return oai.Seconds
	}
	return oai.Days
}

// afterFailure tells a repository that is down from a list that one record, or its size, brings down.
func (l *lister) afterFailure(ctx context.Context, fault error) error {
	w, before := l.Pass.Windows[0], l.granularity
	err := l.probe(ctx, w.Set)
	if isFault(err) && w.Set != "" {
		if err = l.probe(ctx, ""); err == nil { // the other sets must not wait for this one
			return l.abandon(ctx, fault.Error())
		}
	}
	switch {
	case isFault(err):
		return fault
	case err != nil:
		return err
	case l.recovery.storedToken, l.granularity != before && w.dated() && l.Pass.List.Token == "":
		l.restart() // servers also answer an old token, or seconds, with a 500
		return nil
	}
	return l.narrow(ctx, fault, failureOf(fault).Status != http.StatusRequestEntityTooLarge)
}

// probe asks for a day on which no record was stamped. A failure means that lists fail whatever they hold.
func (l *lister) probe(ctx context.Context, set string) error {
	date := time.Date(1985, time.March, 3, 0, 0, 0, 0, time.UTC)
	empty := window{Set: set, From: date, Until: date}
	l.client.Retries = min(l.options.Retries, 1)
	page, err := l.client.RecordsPage(ctx, empty.query(l.Pass.Prefix), l.granularity, "")
	if isFault(err) && !isProtocolError(err) && l.granularity == oai.Seconds && !unreachable(err) {
		l.client.Retries = 0
		if page, err = l.client.RecordsPage(ctx, empty.query(l.Pass.Prefix), oai.Days, ""); err == nil || isProtocolError(err) {
			l.granularity = oai.Days
		}
	}
	if isProtocolError(err) {
		return nil
	}
	if err == nil && len(page.Records) > 0 {
		l.recovery.datesIgnored = true
	}
	return err
}

// narrow cuts the current window up by date, or fetches its records one by one if it is small or cannot be cut.
func (l *lister) narrow(ctx context.Context, fault error, singlesFirst bool) error {
	const smallList = 200
	p, w := l.Pass, l.Pass.Windows[0]
	l.recovery.restarts = 0
	var parts []window
	if !l.recovery.datesIgnored {
		parts = l.cut(w, p.List.Last)
	}
	if small := max(p.List.Announced, p.List.Received) <= smallList; len(parts) == 0 || singlesFirst && small {
		limit := smallList
		if len(parts) == 0 {
			limit = 0
		}
		if done, err := l.readSingly(ctx, limit); done || err != nil {
			return err
		}
	}
	if len(parts) == 0 {
		return l.abandon(ctx, fault.Error())
	}
	l.log.Info("narrowing the dates", "window", w.String(), "cause", fault)
	p.replace(parts)
	return nil
}

func (l *lister) abandon(ctx context.Context, cause string) error {
	l.log.Warn("leaving a window for the next run", "window", l.Pass.Windows[0].String(), "cause", cause)
	l.Pass.giveUp(cause)
	return l.checkpoint(ctx)
}
