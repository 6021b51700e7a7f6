package intake

import (
	"bytes"
	"io"
	"regexp"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/table"
	"github.com/sheaf-isci/sheaf/oai"
)

// responseRoot finds the root of an OAI-PMH response or a static repository, even after a server's PHP notices.
var responseRoot = regexp.MustCompile(`<(\w+:)?(OAI-PMH(>|\s+(xmlns|xsi))|Repository\s[^>]*static-repository)`)

// readResponse reads a saved response, and mends it as the harvester would have.
func (r *Reader) readResponse(name string, text io.Reader, out *sink) error {
	place := Place{File: name}
	body, err := io.ReadAll(io.LimitReader(text, maxXMLBytes+1))
	if err != nil {
		return place.errorf("reading failed: %w", err)
	}
	if len(body) > maxXMLBytes {
		return &Error{place, errXMLTooLarge}
	}
	response, err := oai.ParseResponse(body, oai.Limits{Record: maxXMLBytes})
	if err != nil {
		return place.errorf("%w (%w): save the response again", ErrBroken, err)
	}
	// Records tell of their repairs one by one. Sets cannot, so their code page must be sure.
	if len(response.Sets) > 0 && table.IsMisencoded(body) {
		return place.errorf("%s", table.Misencoded(body))
	}
	return r.sendResponse(place, response, out)
}

func (r *Reader) sendResponse(place Place, response *oai.Response, out *sink) error {
	if err := response.Err(); err != nil {
		return place.errorf("the response holds an error and no collections: %w", err)
	}
	records := response.Records
	switch {
	case response.Static:
		records = response.RecordsIn(richest(response))
	case response.Verb != "ListSets" && response.Verb != "ListRecords" && response.Verb != "GetRecord":
		return place.errorf("a response to %s describes no collections: save one to ListSets, ListRecords or GetRecord", response.Verb)
	}
	for _, repair := range response.Repairs {
		r.note("%s: mended: %s", place, repair)
	}
	if response.Token != "" {
		r.note("%s: this is one page of a longer list; the later pages are not in it", place)
	}
	sets := r.newSetSender(place, out)
	for _, set := range response.Sets {
		sets.send(set)
	}
	for i := 0; i < len(records) && !out.stopped; i++ {
		place.Record = i + 1
		out.fail(r.sendEntry(place, records[i], out))
	}
	return nil
}

// richest returns the prefix of the best format in which a static repository has records.
func richest(static *oai.Response) string {
	prefix, best := "", -1
	for _, f := range static.Formats {
		if rank := crosswalk.Rank(f.Prefix, f.Namespace); rank > best && len(static.RecordsIn(f.Prefix)) > 0 {
			prefix, best = f.Prefix, rank
		}
	}
	return prefix
}

func (r *Reader) sendEntry(place Place, record oai.Record, out *sink) error {
	switch {
	case record.Broken != nil:
		return place.errorf("%s: %w (%w)", record.Identifier, ErrBroken, record.Broken)
	case record.Deleted:
		r.note("%s: skipped %s, which is deleted", place, record.Identifier)
		return nil
	case bytes.Count(record.Metadata, []byte("<")) > maxXMLNodes:
		return place.errorf("%s: %w", record.Identifier, errTooManyNodes)
	case len(record.Metadata) == 0:
		return place.errorf("%s: %w", record.Identifier, ErrNoMetadata)
	}
	doc := etree.NewDocument()
	if err := doc.ReadFromBytes(record.Metadata); err != nil {
		return place.errorf("%s: %w (%w)", record.Identifier, ErrBroken, err)
	}
	item := Item{Place: place, Identifier: record.Identifier, Repairs: record.Repairs}
	for _, repair := range record.Repairs {
		item.Warnings = append(item.Warnings, "mended: "+repair)
	}
	r.sendRecord(item, doc.Root(), out)
	return nil
}
