package catalog

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/store"
)

var errNoISIL = errors.New("the catalog has no ISIL to mint under: create it with oaiprovider init")

// mint is the organisation's ISILs. A bare string is minted under the first.
type mint []isci.ISIL

func settingsOf(ctx context.Context, r *store.Reader) (store.Settings, error) {
	settings, err := r.Settings(ctx)
	if err == nil && len(settings.ISILs) == 0 {
		err = errNoISIL
	}
	return settings, err
}

// parse reads an ISCI, ours or not, or mints one from a bare string.
func (m mint) parse(typed string) (id isci.ISCI, err error) {
	switch {
	case strings.TrimSpace(typed) == "":
		return id, problemf(Unnamed, "the collection has no identifier: give it an ISCI, or a string of your own such as its shelf mark").on(dccap.Identifier)
	case isci.Resembles(typed):
		id, err = isci.Parse(typed)
	default:
		id, err = isci.New(m[0], typed)
	}
	if err != nil {
		return id, problemf(Invalid, "%v", err).on(dccap.Identifier)
	}
	if at := slices.IndexFunc(m, id.ISIL().Equal); at >= 0 && m[at] != id.ISIL() {
		return isci.New(m[at], id.Collection())
	}
	return id, nil
}

// parseOwn is parse for an ISCI that we may give to a collection.
func (m mint) parseOwn(typed string) (isci.ISCI, error) {
	id, err := m.parse(typed)
	if err == nil && !m.owns(id) {
		err = foreign(id)
	}
	return id, err
}

func foreign(id isci.ISCI) Problem {
	return problemf(Foreign, "%s belongs to %s, which is not one of this catalog's ISILs: correct it or, if the collection has moved here, adopt it",
		id, id.ISIL()).on(dccap.Identifier)
}

func (m mint) owns(id isci.ISCI) bool { return slices.ContainsFunc(m, id.ISIL().Equal) }

// readings returns the ISCIs that typed may mean, the likeliest first: itself, or a bare string under each ISIL.
func (m mint) readings(typed string) []isci.ISCI {
	if isci.Resembles(typed) {
		if id, err := isci.Parse(typed); err == nil {
			return []isci.ISCI{id}
		}
		return nil
	}
	var ids []isci.ISCI
	for _, isil := range m {
		if id, err := isci.New(isil, typed); err == nil {
			ids = append(ids, id)
		}
	}
	return ids
}

// find returns the record, in whatever state, that an ISCI or a bare string names.
func (m mint) find(ctx context.Context, r *store.Reader, typed string) (*store.Record, error) {
	likeliest, err := m.parse(typed)
	if err != nil {
		return nil, err
	}
	for _, id := range m.readings(typed) {
		if record, err := r.OwnRecord(ctx, id); !errors.Is(err, store.ErrNotFound) {
			return record, err
		}
	}
	return nil, problemf(NotFound, "%s is not in the catalog: look for its spelling in the list of collections", likeliest)
}

func isciValue(id isci.ISCI) dccap.Value {
	return dccap.Value{Text: id.String(), Scheme: dccap.SchemeISCI}
}
