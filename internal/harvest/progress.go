package harvest

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/sheaf-isci/sheaf/store"
)

// DefaultFullEvery is the time between full runs, which find what changed without a new datestamp.
const DefaultFullEvery = 30 * day

// maxWanted bounds the records that are asked for singly in each run. Others wait for a full one.
const maxWanted = 1000

// progress is how far the harvest of a repository has come. It is stored with every page.
type progress struct {
	Prefix string `json:"prefix,omitempty"`
	// Makeshift is set while Prefix was taken for want of an answer, and is to be chosen again.
	Makeshift  bool                 `json:"makeshift,omitempty"`
	Watermarks map[string]time.Time `json:"watermarks,omitempty"` // by set: the next from
	LastFull   time.Time            `json:"lastFull,omitzero"`
	// Owed are the windows before the watermarks that must be asked for again.
	Owed []window `json:"owed,omitempty"`
	// Wanted are the datestamps of records that are listed but could not be had or read.
	Wanted map[string]time.Time `json:"wanted,omitempty"`
	Pass   *pass                `json:"pass,omitempty"`
}

// A pass reads every window of a source once.
type pass struct {
	Full    bool                 `json:"full,omitempty"`
	Prefix  string               `json:"prefix"`
	Began   time.Time            `json:"began,omitzero"`   // the first page's responseDate
	Newest  map[string]time.Time `json:"newest,omitempty"` // by set, for those that had records
	Windows []window             `json:"windows"`          // still to be read; the first is under way
	List    listPosition         `json:"list,omitzero"`    // within that one
	Split   *split               `json:"split,omitempty"`
	Gaps    []gap                `json:"gaps,omitempty"`
	Suspect []window             `json:"suspect,omitempty"` // were read to their end, but may have lacked something
	// Doubtful is set once absence from this pass no longer shows that a record is gone.
	Doubtful bool `json:"doubtful,omitempty"`
}

type listPosition struct {
	Token     string    `json:"token,omitempty"`
	Received  int       `json:"received,omitempty"`
	Announced int       `json:"announced,omitempty"`
	PageSize  int       `json:"pageSize,omitempty"` // of the last page
	Shrunk    bool      `json:"shrunk,omitempty"`   // records have left the list since it began
	Last      time.Time `json:"last,omitzero"`      // the datestamp of the last record
}

// A split is a window that is being read in parts. They must add up: some servers answer any date with an empty list.
type split struct {
	Whole    window `json:"whole"`
	Expected int    `json:"expected"`
	Received int    `json:"received"`
}

// A gap is a window that could not be read to its end.
type gap struct {
	Window window `json:"window"`
	Cause  string `json:"cause"`
}

func loadProgress(ctx context.Context, db *store.DB, sourceID int64) (*progress, error) {
	p := &progress{Watermarks: map[string]time.Time{}, Wanted: map[string]time.Time{}}
	stored, err := db.Progress(ctx, sourceID)
	if err != nil || len(stored) == 0 {
		return p, err
	}
	if err := json.Unmarshal(stored, p); err != nil {
		return nil, fmt.Errorf("the stored progress is damaged (%w): remove the source and add it again", err)
	}
	return p, nil
}

func (p *progress) encode() json.RawMessage {
	text, _ := json.Marshal(p) // the client gives no date that JSON cannot hold
	return text
}

// fullIsDue also holds when the last full run lies ahead, since the clock has then been set back.
func (p *progress) fullIsDue(now time.Time, every time.Duration) bool {
	age := now.Sub(p.LastFull)
	return age >= every || age < -time.Hour
}

// begin plans a pass over sets, or over the whole repository if there are none.
func (p *progress) begin(prefix string, sets []string, full bool) {
	if len(sets) == 0 {
		sets = []string{""}
	}
	windows := slices.Clone(p.Owed)
	for _, set := range sets {
		w := window{Set: set}
		if !full {
			w.From = p.Watermarks[set]
		}
		windows = append(windows, w)
	}
	p.Pass = &pass{Full: full, Prefix: prefix, Windows: merged(windows)}
}

// finish ends the pass. A set that sent nothing keeps its watermark, as an empty answer may be a fault.
func (p *progress) finish(c calendar, held bool) {
	done := p.Pass
	p.Pass, p.Owed = nil, done.Suspect
	for _, gap := range done.Gaps {
		p.Owed = append(p.Owed, gap.Window)
	}
	for set, newest := range done.Newest {
		p.Watermarks[set] = c.watermark(done.Began, newest)
		p.Prefix = done.Prefix
	}
	if done.Full {
		p.LastFull = c.now
		// Only a full run can show that held records are back, or make up for a list that was never read.
		if held || done.empty() || slices.ContainsFunc(done.Gaps, func(g gap) bool { return !g.Window.dated() }) {
			p.LastFull = time.Time{}
		}
	}
}

func (p *progress) want(identifier string, datestamp time.Time) bool {
	if _, known := p.Wanted[identifier]; !known && len(p.Wanted) >= maxWanted {
		return false
	}
	p.Wanted[identifier] = datestamp
	return true
}

func (p *pass) empty() bool { return len(p.Newest) == 0 }

// met notes that a set has sent a record.
func (p *pass) met(set string, datestamp time.Time) {
	if p.Newest == nil {
		p.Newest = map[string]time.Time{}
	}
	p.Newest[set] = later(p.Newest[set], datestamp)
}

// resume adds to a pass that was broken off its gaps, and what has changed since it began.
func (p *pass) resume(c calendar) {
	started := min(1, len(p.Windows))
	for started < len(p.Windows) && p.Windows[started].Part {
		started++
	}
	rest := slices.Clone(p.Windows[started:])
	for _, gap := range p.Gaps {
		rest = append(rest, gap.Window)
	}
	for set, newest := range p.Newest {
		rest = append(rest, window{Set: set, From: c.watermark(p.Began, newest)})
	}
	p.Windows, p.Gaps = append(p.Windows[:started], merged(rest)...), nil
	p.Doubtful = true // offsets will have shifted meanwhile
}

// replace puts parts in the place of the current window.
func (p *pass) replace(parts []window) {
	if p.Split == nil {
		p.Split = &split{Whole: p.Windows[0], Expected: max(p.List.Announced, p.List.Received, 1)}
	}
	p.Windows, p.List, p.Doubtful = slices.Concat(parts, p.Windows[1:]), listPosition{}, true
}

// giveUp leaves the current window for the next run.
func (p *pass) giveUp(cause string) {
	p.Gaps, p.Doubtful = append(p.Gaps, gap{p.Windows[0], cause}), true
	if p.Split != nil {
		p.Split.Expected = 0 // the parts cannot add up now, and the gap says why
	}
	p.next()
}

// next moves on from the current window.
func (p *pass) next() {
	received := p.List.Received
	p.Windows, p.List = p.Windows[1:], listPosition{}
	s := p.Split
	if s == nil {
		return
	}
	if s.Received += received; len(p.Windows) > 0 && p.Windows[0].Part {
		return
	}
	if p.Split = nil; s.Received < s.Expected {
		cause := fmt.Sprintf("it failed as a whole, and its parts by date held only %d of at least %d records", s.Received, s.Expected)
		p.Gaps = append(p.Gaps, gap{s.Whole, cause})
	}
}
