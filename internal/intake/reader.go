package intake

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"regexp"
	"slices"

	"github.com/sheaf-isci/sheaf/internal/table"
	"github.com/sheaf-isci/sheaf/oai"
)

// Options settle what the input leaves open.
type Options struct {
	Map      map[string]string // from a column's header to a key; see ParseMap
	Encoding string            // the code page of text that is not Unicode and declares none
	Sheet    string            // a workbook's sheet, by name or number
	Series   bool              // also take a finding aid's series, and link sets to the sets above them
	// Configure may adjust the client before an endpoint is asked.
	Configure func(*oai.Client)
	// Claim is offered each file of Path before it is opened. It returns true if it has read the file itself.
	Claim func(path string) bool
}

// Reader reads any number of inputs, and remembers what it passed over in them.
//
// Its sequences yield an error for each bad item or file and then go on, so that all can be listed.
type Reader struct {
	opts     Options
	mapping  mapping
	unusable error // what is wrong with opts
	headers  []string
	ignored  []IgnoredColumn
	notes    []string
}

// NewReader returns a Reader. Faulty options are the one error of every sequence.
func NewReader(opts Options) *Reader {
	r := &Reader{opts: opts}
	if r.mapping, r.unusable = newMapping(opts.Map); r.unusable == nil {
		r.unusable = table.CheckEncoding(opts.Encoding)
	}
	return r
}

// IgnoredColumns returns the columns that were not read, so far.
func (r *Reader) IgnoredColumns() []IgnoredColumn { return r.ignored }

// Notes returns a line for each file, sheet and row that was skipped, so far.
func (r *Reader) Notes() []string { return r.notes }

func (r *Reader) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Path reads files, folders, and the sets of OAI-PMH endpoints given by URL.
// Give all inputs in one call: it ends with an error for each mapped column that none of them had.
func (r *Reader) Path(ctx context.Context, paths ...string) iter.Seq2[Item, error] {
	return r.sequence(ctx, paths, func(path string, out *sink) error { return r.readPath(ctx, path, out) })
}

// File reads one file's content. The name is for messages.
func (r *Reader) File(name string, content io.Reader) iter.Seq2[Item, error] {
	return r.sequence(context.Background(), []string{name}, func(name string, out *sink) error { return r.readFile(name, content, out) })
}

func (r *Reader) sequence(ctx context.Context, names []string, read func(string, *sink) error) iter.Seq2[Item, error] {
	return func(yield func(Item, error) bool) {
		out := &sink{ctx: ctx, yield: yield}
		if len(names) == 0 {
			return
		}
		if r.unusable != nil {
			out.fail(&Error{Place{File: names[0]}, r.unusable})
			return
		}
		for _, name := range names {
			if !out.stopped {
				out.fail(read(name, out))
			}
		}
		if r.headers == nil && out.failed {
			return // the table that the mapping is for may be the one that failed
		}
		for _, folded := range slices.Sorted(maps.Keys(r.mapping.unused)) {
			out.fail(&Error{Place{File: names[len(names)-1]}, r.unusedMapping(r.mapping.unused[folded])})
		}
	}
}

func (r *Reader) unusedMapping(column string) error {
	if r.headers == nil {
		return fmt.Errorf("--map names the column %q, but the input is no table: leave --map out", column)
	}
	return fmt.Errorf("--map names the column %q, which the table does not have: choose among %s", column, quoteAll(r.headers))
}

// sink passes items on until the caller has had enough or the context ends.
type sink struct {
	ctx     context.Context
	yield   func(Item, error) bool
	stopped bool
	failed  bool
}

func (s *sink) send(item Item, err error) {
	if s.stopped {
		return
	}
	if ended := s.ctx.Err(); ended != nil {
		s.stopped = true
		s.yield(Item{}, ended)
		return
	}
	s.failed = s.failed || err != nil
	s.stopped = !s.yield(item, err)
}

func (s *sink) fail(err error) {
	if err != nil {
		s.send(Item{}, err)
	}
}

// record sends an item that came as a whole record, and returns the Reference that it got.
func (s *sink) record(item Item) string {
	if err := item.finish(); err != nil {
		s.fail(err)
		return ""
	}
	s.send(item, nil)
	return item.Reference
}

// sniffBytes is how much of a file tells its kind.
const sniffBytes = 8 << 10

var (
	looksLikeXML = regexp.MustCompile(`^\s*<([?!]|[\pL_][\w.:-]*[\s/>])`)
	// A comment or a Markdown fence above JSON does not make it a table.
	looksLikeJSON = regexp.MustCompile(`^\s*((#|//|\x60).*\s+)*(\{\s*["'}]|\[\s*[{\]])`)
	// binaryMARC is the leader of ISO 2709, and mnemonicMARC that of MarcEdit's text form.
	binaryMARC   = regexp.MustCompile(`^\d{5}[a-z][a-z].{3}22\d{5}.{3}45`)
	mnemonicMARC = regexp.MustCompile(`^=LDR  `)
)

// readFile tells the kind of file by its first bytes. It returns the error that ends the file, if any.
func (r *Reader) readFile(name string, content io.Reader, out *sink) error {
	place := Place{File: name}
	head, content, err := sniff(content)
	if err != nil {
		return place.errorf("reading failed: %w", err)
	}
	switch {
	case len(bytes.TrimSpace(head)) == 0 && len(head) < sniffBytes/4:
		return place.errorf("the file is empty: check that it was saved or copied whole")
	case looksLikeXML.Match(head) || responseRoot.Match(head):
		return r.readXML(name, head, content, out)
	case looksLikeJSON.Match(head):
		return r.readJSON(name, content, out)
	case binaryMARC.Match(head) || mnemonicMARC.Match(head):
		return place.errorf("this is MARC, but not in XML: convert it to MARCXML, with MarcEdit or with yaz-marcdump -o marcxml")
	}
	return r.readTable(name, content, out)
}

// sniff returns the beginning of content, in UTF-8 if it is Unicode, and a reader for the whole.
// A file that can be read in place is returned as it is, which spares a workbook being copied.
func sniff(content io.Reader) (head []byte, whole io.Reader, err error) {
	head, n := make([]byte, sniffBytes), 0
	file, inPlace := content.(io.ReaderAt)
	if inPlace {
		n, err = file.ReadAt(head, 0)
	}
	if head = head[:n]; !inPlace || err != nil && !errors.Is(err, io.EOF) { // a pipe has ReadAt, but fails it
		buffered := bufio.NewReaderSize(content, sniffBytes)
		if head, err = buffered.Peek(sniffBytes); err != nil && !errors.Is(err, io.EOF) {
			return nil, nil, err
		}
		content = buffered
	}
	text, err := table.Decode(bytes.NewReader(head), "")
	if err == nil {
		head, err = io.ReadAll(text)
	}
	return head, content, err
}
