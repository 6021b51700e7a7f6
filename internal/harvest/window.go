package harvest

import (
	"cmp"
	"slices"
	"time"

	"github.com/sheaf-isci/sheaf/oai"
)

const day = 24 * time.Hour

// A window selects records by set and date. Its ends are inclusive, and a zero one is open.
type window struct {
	Set   string    `json:"set,omitempty"`
	From  time.Time `json:"from,omitzero"`
	Until time.Time `json:"until,omitzero"`
	// Part marks a window that was cut from a larger one.
	Part bool `json:"part,omitempty"`
	// Again marks a window that is read a second time, as its list fell short or shrank.
	Again bool `json:"again,omitempty"`
}

func (w window) query(prefix string) oai.Query {
	return oai.Query{Prefix: prefix, Set: w.Set, From: w.From, Until: w.Until}
}

func (w window) dated() bool { return !w.From.IsZero() || !w.Until.IsZero() }

func (w window) holds(t time.Time) bool {
	return !t.IsZero() && !t.Before(w.From) && (w.Until.IsZero() || !t.After(w.Until))
}

func (w window) between(from, until time.Time) window {
	return window{Set: w.Set, From: from, Until: until, Part: true}
}

func (w window) String() string {
	text := "the list"
	if w.Set != "" {
		text = "set " + w.Set
	}
	if !w.From.IsZero() {
		text += " from " + oai.Seconds.Format(w.From)
	}
	if !w.Until.IsZero() {
		text += " until " + oai.Seconds.Format(w.Until)
	}
	return text
}

// A calendar is what is known of a source's datestamps, for cutting windows.
type calendar struct {
	granularity   oai.Granularity
	earliest, now time.Time // where open ends probably lie; some servers are wrong about both
}

func (c calendar) unit() time.Duration {
	if c.granularity == oai.Days {
		return day
	}
	return time.Second
}

// cut divides w into smaller windows that cover it exactly, or returns none if it is one unit wide.
// A datestamp at which the list broke off gets a window of its own: a bulk load gives thousands of
// records the same one, and halving would take thirty steps to find that out.
func (c calendar) cut(w window, brokeAt time.Time) []window {
	unit := c.unit()
	w.From, w.Until, brokeAt = w.From.Truncate(unit), w.Until.Truncate(unit), brokeAt.Truncate(unit)
	first, last := c.span(w)
	if !first.Before(last) {
		return nil
	}
	if !w.holds(brokeAt) {
		middle := time.Unix((first.Unix()+last.Unix())/2, 0).UTC().Truncate(unit)
		return []window{w.between(w.From, middle), w.between(middle.Add(unit), w.Until)}
	}
	var parts []window
	if !brokeAt.Equal(w.From) {
		parts = append(parts, w.between(w.From, brokeAt.Add(-unit)))
	}
	parts = append(parts, w.between(brokeAt, brokeAt))
	if !brokeAt.Equal(w.Until) {
		parts = append(parts, w.between(brokeAt.Add(unit), w.Until))
	}
	return parts
}

func (c calendar) canCut(w window) bool { return c.cut(w, time.Time{}) != nil }

// span closes the open ends of w with the likeliest dates that leave room between them.
func (c calendar) span(w window) (first, last time.Time) {
	first, last = w.From, w.Until
	if last.IsZero() {
		if last = c.now.Truncate(c.unit()); !last.After(first) {
			last = last.AddDate(100, 0, 0)
		}
	}
	if first.IsZero() {
		if first = c.earliest.Truncate(c.unit()); first.IsZero() || !first.Before(last) {
			first = time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC)
		}
	}
	return first, last
}

// overlap covers changes that a server stamps a little before it shows them.
const overlap = 5 * time.Minute

// watermark is the date to ask from next, after a pass that began at began and met no datestamp after newest.
func (c calendar) watermark(began, newest time.Time) time.Time {
	dayBefore := began.Add(-day)
	if c.granularity == oai.Days {
		return dayBefore // the server's day may not be UTC's
	}
	// Datestamps in local time, or a search index that lags, are hours behind responseDate.
	// Going back as far as the newest record covers that, and fetches nothing twice.
	return earlier(began.Add(-overlap), later(newest.Add(time.Second), dayBefore))
}

// merged sorts windows, and joins those that overlap.
func merged(windows []window) []window {
	windows = slices.Clone(windows)
	slices.SortFunc(windows, func(a, b window) int { return cmp.Or(cmp.Compare(a.Set, b.Set), a.From.Compare(b.From)) })
	var joined []window
	for _, w := range windows {
		w.Part = false
		at := len(joined) - 1
		if at < 0 || joined[at].Set != w.Set || !w.From.IsZero() && !joined[at].holds(w.From) {
			joined = append(joined, w)
			continue
		}
		joined[at].Again = joined[at].Again || w.Again
		if !joined[at].holds(w.Until) && (w.Until.IsZero() || w.Until.After(joined[at].From)) {
			joined[at].Until = w.Until
		}
	}
	return joined
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
