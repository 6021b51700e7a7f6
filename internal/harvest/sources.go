package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sheaf-isci/sheaf/internal/schedule"
	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/store"
)

// Source finds a source by name. The error for an unknown one matches [store.ErrNotFound].
func (h *Harvester) Source(ctx context.Context, name string) (*store.Source, error) {
	return sourceNamed(ctx, &h.db.Reader, name)
}

func sourceNamed(ctx context.Context, r *store.Reader, name string) (*store.Source, error) {
	source, err := r.Source(ctx, name)
	if errors.Is(err, store.ErrNotFound) {
		err = fmt.Errorf("source %q %w: `harvester sources` lists them", name, err)
	}
	return source, err
}

// Add validates and registers sources, all or none, and sets their IDs. They are due at once.
// One that was typed into the web site must have FromSite set.
func (h *Harvester) Add(ctx context.Context, sources ...*store.Source) error {
	var faults []error
	for _, source := range sources {
		faults = append(faults, h.admit(source, true))
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	return h.db.Write(ctx, func(tx *store.Tx) error {
		for _, source := range sources {
			if err := save(ctx, tx, source); err != nil {
				return err
			}
		}
		return nil
	})
}

func save(ctx context.Context, tx *store.Tx, source *store.Source) error {
	if namesake, err := tx.Source(ctx, source.Name); err == nil && namesake.ID != source.ID {
		return fieldErrorf("name", "there is already a source named %s: choose another name, or edit that one", namesake.Name)
	}
	return tx.SaveSource(ctx, source)
}

// Find returns the source with a name or URL. A new URL is registered first.
func (h *Harvester) Find(ctx context.Context, nameOrURL string) (*store.Source, error) {
	if !weburl.HasScheme(nameOrURL) {
		return h.Source(ctx, nameOrURL)
	}
	wanted := &store.Source{SourceIdentity: store.SourceIdentity{Name: NameFor(nameOrURL), URL: nameOrURL}}
	if err := Validate(wanted); err != nil {
		return nil, err
	}
	sources, err := h.db.Sources(ctx)
	if err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for _, s := range sources {
		if s.URL == wanted.URL && (wanted.Sets == nil || slices.Equal(s.Sets, wanted.Sets)) && (wanted.Prefix == "" || wanted.Prefix == s.Prefix) {
			return s, nil
		}
		taken[strings.ToLower(s.Name)] = true
	}
	for n, base := 2, wanted.Name; taken[wanted.Name]; n++ {
		wanted.Name = fmt.Sprint(base, "-", n)
	}
	return wanted, h.Add(ctx, wanted)
}

// NameFor makes a name for a source from its URL or path.
func NameFor(location string) string {
	name := filepath.Base(location)
	if weburl.HasScheme(location) {
		name = hostOf(location).Hostname()
	}
	if name = strings.TrimPrefix(strings.ToLower(name), "www."); checkName(name) != nil {
		return "source"
	}
	return name
}

// hostOf returns a URL's scheme and host alone, and nothing for a path.
func hostOf(location string) *url.URL {
	u, err := url.Parse(strings.TrimSpace(location))
	if err != nil {
		return &url.URL{}
	}
	return &url.URL{Scheme: u.Scheme, Host: strings.ToLower(u.Host)}
}

// Edit changes a source. If it then harvests something else, its next run is a full one, and due at once.
func (h *Harvester) Edit(ctx context.Context, name string, change func(*store.Source)) error {
	return h.edit(ctx, name, func(old, s *store.Source) {
		if change(s); reconnected(old, s) { // the operator now vouches for it
			s.FromSite = false
		}
	})
}

// EditFromSite is [Harvester.Edit] for the web site. Once that has changed where a source is or what it sends,
// the source is trusted no more than one added there, and its stored credentials go to no other host.
func (h *Harvester) EditFromSite(ctx context.Context, name string, change func(*store.Source)) error {
	return h.edit(ctx, name, func(old, s *store.Source) {
		change(s)
		s.FromSite = old.FromSite || reconnected(old, s)
		if *hostOf(s.URL) != *hostOf(old.URL) {
			s.Headers = slices.DeleteFunc(s.Headers, func(line string) bool { return slices.Contains(old.Headers, line) })
			if s.CAFile = ""; s.User == old.User {
				s.User = ""
			}
		}
	})
}

// reconnected reports whether an edit changes where requests go or what they carry.
func reconnected(old, s *store.Source) bool {
	return strings.TrimSpace(s.URL) != old.URL || !slices.Equal(s.Headers, old.Headers) || s.User != old.User || s.CAFile != old.CAFile
}

func (h *Harvester) edit(ctx context.Context, name string, change func(old, s *store.Source)) error {
	return h.db.Write(ctx, func(tx *store.Tx) error {
		old, err := sourceNamed(ctx, &tx.Reader, name)
		if err != nil {
			return err
		}
		s := new(*old)
		s.Sets, s.Headers, s.ISILs, s.Columns = slices.Clone(old.Sets), slices.Clone(old.Headers), slices.Clone(old.ISILs), maps.Clone(old.Columns)
		if change(old, s); *hostOf(s.URL) != *hostOf(old.URL) {
			s.Keys, s.NotBefore = "", time.Time{}
		}
		yieldToURL(old, s)
		if err := h.admit(s, s.URL != old.URL); err != nil {
			return err
		}
		switch {
		case s.URL != old.URL || s.Prefix != old.Prefix || !slices.Equal(s.Sets, old.Sets) || s.SetsAsCollections != old.SetsAsCollections:
			s.NextRun, s.Failures = time.Time{}, 0
			err = tx.ForgetProgress(s.ID)
		case s.Failures > 0: // the change may be the remedy
			s.NextRun = time.Time{}
		case s.Schedule != old.Schedule && !old.NextRun.IsZero():
			var times schedule.Schedule
			if times, err = schedule.Parse(s.Schedule); err == nil {
				s.NextRun = times.Next(h.now())
			}
		}
		return cmp.Or(err, save(ctx, tx, s))
	})
}

// Pause keeps the scheduler away from sources, all or none of them.
func (h *Harvester) Pause(ctx context.Context, names ...string) error {
	return h.forEach(ctx, names, func(tx *store.Tx, s *store.Source) error {
		s.Paused = true
		return tx.SaveSource(ctx, s)
	})
}

// Resume undoes [Harvester.Pause], and ends any wait that failures or a Retry-After have brought about.
func (h *Harvester) Resume(ctx context.Context, names ...string) error {
	return h.forEach(ctx, names, func(tx *store.Tx, s *store.Source) error {
		if s.Failures > 0 || s.NotBefore.After(h.now()) {
			s.NextRun = time.Time{}
		}
		s.Paused, s.NotBefore = false, time.Time{}
		return tx.SaveSource(ctx, s)
	})
}

// Remove deletes sources with their records and runs. A run under way ends at its next page.
func (h *Harvester) Remove(ctx context.Context, names ...string) error {
	return h.forEach(ctx, names, func(tx *store.Tx, s *store.Source) error {
		if !h.Running(s.ID) {
			_ = os.Remove(h.lockFile(s.ID)) // there is none if it never ran
		}
		return tx.DeleteSource(ctx, s.ID)
	})
}

func (h *Harvester) forEach(ctx context.Context, names []string, change func(*store.Tx, *store.Source) error) error {
	return h.db.Write(ctx, func(tx *store.Tx) error {
		for _, name := range names {
			source, err := sourceNamed(ctx, &tx.Reader, name)
			if err == nil {
				err = change(tx, source)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
