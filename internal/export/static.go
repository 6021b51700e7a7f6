package export

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/publish"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// StaticURL guesses the address of a static repository with this file name:
// below the site's root if one is set, or else on the identifiers' domain.
func StaticURL(settings store.Settings, file string) string {
	return cmp.Or(settings.PublicURL, "https://"+settings.WithPlaceholders().Domain) + "/" + file
}

func (e *exporter) writeStatic(ctx context.Context, baseURL string) error {
	if len(e.sourceIDs) > 0 {
		return errors.New("a static repository holds the whole union: leave out --source, or choose another --format")
	}
	settings, err := e.reader.Settings(ctx)
	if err != nil {
		return err
	}
	err = oai.WriteStatic(ctx, e.out, publish.Frozen(e.reader, settings, folderOf(baseURL)), baseURL)
	if errors.Is(err, oai.NoRecordsMatch) {
		return errors.New("a static repository needs at least one record, and none is published")
	} else if err != nil {
		return err
	}
	e.summary.Written, err = e.reader.CountRecords(ctx, store.Filter{Preferred: true})
	return err
}

// folderOf is where the file's neighbours are, the schemas among them.
func folderOf(address string) string {
	if slash := strings.LastIndex(address, "/"); slash > 0 && address[slash-1] != '/' {
		return address[:slash]
	}
	return address
}
