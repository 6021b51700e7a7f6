package harvest

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/dccap/marc"
	"github.com/sheaf-isci/sheaf/internal/abandon"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/intake"
	"github.com/sheaf-isci/sheaf/isci"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// harvestFiles reads a file or folder: saved responses and static repositories, and whatever a provider can import.
func (r *run) harvestFiles(ctx context.Context) error {
	return r.harvestWhole(ctx, func() error {
		g := gatherer{run: r}
		var stop error
		claim := func(path string) (claimed bool) {
			if stop == nil {
				claimed, stop = r.takeSavedResponse(ctx, path)
			}
			return claimed || stop != nil
		}
		reader := intake.NewReader(intake.Options{Map: r.source.Columns, Encoding: r.source.Encoding, Claim: claim})
		names := newMarkSet(nil)
		for item, err := range reader.Path(ctx, r.source.URL) {
			if _, inInput := errors.AsType[*intake.Error](err); inInput {
				r.lack("%v", err)
				continue
			}
			if err = cmp.Or(stop, err); err == nil && item.State != string(store.Draft) {
				err = g.add(ctx, r.arrivalOf(item, names))
			}
			if err != nil {
				return err
			}
		}
		for _, column := range reader.IgnoredColumns() {
			r.warn("%v", column)
		}
		for _, note := range reader.Notes() {
			r.log.Info(note)
		}
		return cmp.Or(stop, g.flush(ctx))
	})
}

// takeSavedResponse reads a file if it is an OAI-PMH response or a static repository.
func (r *run) takeSavedResponse(ctx context.Context, path string) (claimed bool, err error) {
	body := readIfResponse(path, r.options.Limits)
	if body == nil {
		return false, nil
	}
	var response *oai.Response
	var fault error
	if err := abandon.OnCancel(ctx, func() { response, fault = oai.ParseResponse(body, r.options.Limits) }); err != nil {
		return true, err
	}
	switch {
	case errors.Is(fault, oai.ErrNotOAI):
		return false, nil
	case fault != nil:
		r.lack("%s: %v", path, fault)
	case response.Err() != nil && !errors.Is(response.Err(), oai.NoRecordsMatch):
		r.lack("%s is a saved error: %v", path, response.Err())
	case response.Verb == "ListIdentifiers":
		r.warn("%s was skipped, as a ListIdentifiers response holds no descriptions", path)
		return true, nil
	}
	if response == nil {
		return true, nil
	}
	return true, r.takeResponse(ctx, response, path)
}

// readIfResponse returns a file's content if its beginning is that of a response. Reporting a file that cannot be read is left to intake.
func readIfResponse(path string, limits oai.Limits) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return nil
	}
	head, err := io.ReadAll(io.LimitReader(file, 16<<10))
	if _, notResponse := oai.ParseResponse(slices.Clone(head), limits); err != nil || errors.Is(notResponse, oai.ErrNotOAI) {
		return nil
	}
	rest, err := io.ReadAll(io.LimitReader(file, int64(cmp.Or(limits.Response, DefaultOptions().Limits.Response))))
	if err != nil {
		return nil
	}
	return append(head, rest...)
}

// sourceNamespaces say what a description in a file was mapped from.
var sourceNamespaces = map[crosswalk.Format]string{
	crosswalk.QualifiedDC: "http://purl.org/dc/terms/",
	crosswalk.SimpleDC:    dccap.SimpleNamespace,
	crosswalk.MARC:        marc.Namespace,
	crosswalk.EAD:         "urn:isbn:1-931666-22-9",
	crosswalk.Set:         oai.Namespace,
}

// arrivalOf identifies an item by its ISCI or reference code, so that files can be renamed and rows moved.
// A second item with the same one gets its place added, and shows as a conflict.
func (r *run) arrivalOf(item intake.Item, taken *markSet) arrival {
	d := &item.Description
	if isci.Resembles(item.Reference) || item.Columns != nil && item.Reference != "" {
		if !slices.ContainsFunc(d.Values(dccap.Identifier), func(v dccap.Value) bool { return v.Text == item.Reference }) {
			d.Set(dccap.Identifier, append([]dccap.Value{referenceValue(item.Reference)}, d.Values(dccap.Identifier)...)...)
		}
	}
	name := cmp.Or(item.Reference, r.placeWithin(item.Place))
	if id, ok := d.ISCI(); ok {
		name = id.String()
	}
	identifier := name
	for !taken.add(mark(identifier)) {
		identifier += "#" + r.placeWithin(item.Place)
	}
	for _, warning := range item.Warnings {
		r.warn("%s: %s", item.Place, warning)
	}
	format := cmp.Or(item.Format, crosswalk.DCCAP)
	a := mapped(identifier, crosswalk.Reading{
		Description: *d, Format: format, Namespace: cmp.Or(sourceNamespaces[format], dccap.Namespace), Exact: format == crosswalk.DCCAP,
	})
	a.Deleted = item.State == string(store.Deleted)
	return a
}

func referenceValue(reference string) dccap.Value {
	if isci.Resembles(reference) {
		return dccap.Value{Text: reference, Scheme: dccap.SchemeISCI}
	}
	return dccap.Value{Text: reference}
}

// placeWithin names a place without the folders above the source, since identifiers are served to the world.
func (r *run) placeWithin(place intake.Place) string {
	relative := filepath.ToSlash(strings.TrimPrefix(place.File, filepath.Dir(r.source.URL)))
	place.File, place.Line = strings.TrimPrefix(relative, "/"), 0
	return place.String()
}
