package intake

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/table"
)

// jsonRecord is the part of an exported record that can be imported.
type jsonRecord struct {
	ISCI     string             `json:"isci"`
	State    string             `json:"state"`
	Sets     []string           `json:"sets"`
	SetNames map[string]string  `json:"setNames"`
	Metadata *dccap.Description `json:"metadata"`
}

// readJSON takes a record on each line, and also indented records and a list of them.
func (r *Reader) readJSON(name string, content io.Reader, out *sink) error {
	text, err := table.Decode(content, r.opts.Encoding)
	if err != nil {
		return Place{File: name}.errorf("reading failed: %w", err)
	}
	head, _ := text.Peek(sniffBytes) // a failure comes again with the next read
	first, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	splitter := &jsonSplitter{oneALine: bytes.HasPrefix(first, []byte("{")) && len(bytes.TrimSpace(first)) > 1 && !indented(head)}
	records := bufio.NewScanner(text)
	records.Buffer(nil, maxJSONBytes)
	records.Split(splitter.split)
	for !out.stopped && records.Scan() {
		place := Place{File: name, Line: splitter.recordLine}
		if !utf8.Valid(records.Bytes()) && table.IsMisencoded(records.Bytes()) {
			return place.errorf("%s", table.Misencoded(records.Bytes()))
		}
		r.readJSONRecord(place, records.Bytes(), out)
	}
	if err := records.Err(); errors.Is(err, bufio.ErrTooLong) {
		return Place{File: name, Line: splitter.lines + 1}.errorf("the record is longer than the limit of %d MiB: write one record on each line", maxJSONBytes>>20)
	} else if err != nil {
		return Place{File: name}.errorf("reading failed: %w", err)
	}
	return nil
}

// indented reports whether the second line goes on with the first one's object.
func indented(head []byte) bool {
	_, rest, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n"))
	return bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"`))
}

// jsonSplitter cuts text into top-level objects by their braces, so that one bad record does not hide the next.
type jsonSplitter struct {
	oneALine   bool // a line end always ends a record
	lines      int  // line ends passed
	recordLine int
}

func (s *jsonSplitter) split(data []byte, atEOF bool) (advance int, record []byte, err error) {
	start := len(data) - len(bytes.TrimLeft(data, " \t\r\n[],\ufeff"))
	size := s.recordSize(data[start:])
	if size < 0 && (!atEOF || start == len(data)) {
		s.lines += countLineEnds(data[:start])
		return start, nil, nil
	} else if size < 0 {
		size = len(data) - start
	}
	s.recordLine = s.lines + countLineEnds(data[:start]) + 1
	s.lines += countLineEnds(data[:start+size])
	return start + size, data[start : start+size], nil
}

func countLineEnds(b []byte) int { return bytes.Count(b, []byte("\n")) }

// recordSize returns -1 if the record does not end within data.
func (s *jsonSplitter) recordSize(data []byte) int {
	depth, quoted := 0, false
	for i := 0; i < len(data); i++ {
		switch b := data[i]; {
		case b == '\n' && (s.oneALine || depth == 0):
			return i
		case quoted && b == '\\':
			i++
		case b == '"':
			quoted = !quoted
		case !quoted && b == '{':
			depth++
		case !quoted && b == '}':
			if depth--; depth <= 0 {
				return i + 1
			}
		}
	}
	return -1
}

func (r *Reader) readJSONRecord(place Place, data []byte, out *sink) {
	record, err := parseJSONRecord(data)
	if err != nil {
		out.fail(&Error{place, err})
		return
	}
	if record.State == "quarantined" || record.State == "deleted" && record.ISCI == "" {
		r.note("%s: skipped a %s record that describes no collection", place, record.State)
		return
	}
	item := Item{Place: place, Reference: tidy(record.ISCI), Sets: record.Sets, SetNames: record.SetNames, State: record.State, Format: crosswalk.DCCAP}
	if record.Metadata != nil {
		item.Description = *record.Metadata
	}
	out.record(item)
}

func parseJSONRecord(data []byte) (record jsonRecord, err error) {
	if !utf8.Valid(data) {
		return record, errors.New("a byte is not UTF-8: type that character again and save the file as UTF-8")
	}
	if len(data) > maxValues && commasIn(data) > maxValues {
		return record, errTooManyValues
	}
	err = json.Unmarshal(data, &record)
	if _, ok := errors.AsType[*json.SyntaxError](err); ok {
		return record, fmt.Errorf("this is not JSON (%w): write one whole record on each line", err)
	}
	if e, ok := err.(*json.UnmarshalTypeError); ok { //nolint:errorlint // a wrapped one has been explained already
		return record, fmt.Errorf(`%q cannot be a JSON %s: a record is like {"isci": "…", "sets": ["…"], "metadata": {"title": "…"}}`, e.Field, e.Value)
	}
	switch record.State = foldHeader(record.State); {
	case err != nil:
		return record, err
	case !slices.Contains([]string{"", "published", "draft", "deleted", "quarantined"}, record.State):
		return record, fmt.Errorf("the state %q is unknown: use published, draft or deleted", record.State)
	case record.Metadata == nil && record.State != "deleted" && record.State != "quarantined":
		return record, fmt.Errorf(`%w: its properties belong in "metadata", as in {"isci": "…", "metadata": {"title": "…"}}`, ErrNoMetadata)
	}
	return record, checkTags(record.Metadata)
}

func checkTags(d *dccap.Description) error {
	if d == nil {
		return nil
	}
	for p, v := range d.All() {
		if v.Lang != "" && !wellFormedTag.MatchString(v.Lang) {
			return fmt.Errorf("%s: %q is no language tag: write one such as en or pt-BR", p.Key(), v.Lang)
		}
	}
	return nil
}
