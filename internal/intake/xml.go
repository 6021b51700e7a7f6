package intake

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/table"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)`)

// decodeXML believes the bytes, then --encoding, then the declaration: a file that was saved
// again often still names its old encoding.
func (r *Reader) decodeXML(head []byte, content io.Reader) (table.Text, error) {
	name := r.opts.Encoding
	if m := declaredEncoding.FindSubmatch(head); m != nil && name == "" && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		if name = string(m[1]); table.CheckEncoding(name) != nil {
			return table.Text{}, fmt.Errorf("the file declares the unknown encoding %q: name the right one with --encoding", name)
		}
	}
	return table.Decode(content, name)
}

func (r *Reader) readXML(name string, head []byte, content io.Reader, out *sink) error {
	text, err := r.decodeXML(head, content)
	if err != nil {
		return &Error{Place{File: name}, err}
	}
	if responseRoot.Match(head) {
		return r.readResponse(name, text, out)
	}
	ahead, _ := text.Peek(4 * sniffBytes) // a failure comes again with the next read
	ahead = bytes.Clone(ahead)
	stream := newRecordStream(text)
	place := Place{File: name}
	for !out.stopped {
		record, err := stream.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return xmlError(Place{File: name, Line: stream.line()}, err, stream.root, ahead)
		}
		place.Record, place.Line = place.Record+1, record.line
		r.sendRecord(Item{Place: place}, record.Element, out)
	}
	if len(stream.omitted) > 0 {
		r.note("%s: skipped the entities %s, which stand for markup or for other files", name, quoteAll(stream.omitted))
	}
	if place.Record > 0 {
		return nil
	}
	if stream.root == "collections" || stream.root == "collection" && bytes.Contains(ahead, []byte("MARC21/slim")) {
		r.note("%s: the file has no records", name)
		return nil
	}
	return place.errorf("%s", cmp.Or(foreignXML[strings.ToLower(stream.root)], fmt.Sprintf("<%s> holds no record in %s", stream.root, knownXML)))
}

const knownXML = "a format that can be read: use DCCAP, Dublin Core, MARCXML, EAD or an OAI-PMH response"

// foreignXML is what people take for a table or a record, by its root in lower case.
var foreignXML = map[string]string{
	"html":     "this is a web page: if a download gave it, download the file itself; if it shows a table, open it in a spreadsheet and save it as .xlsx or CSV UTF-8",
	"table":    "this is a table in HTML: open it in a spreadsheet and save it as .xlsx or CSV UTF-8",
	"workbook": "this is an Excel 2003 XML spreadsheet: save it as .xlsx or CSV UTF-8",
}

func xmlError(place Place, err error, root string, ahead []byte) error {
	if message, ok := foreignXML[strings.ToLower(root)]; ok {
		return Place{File: place.File}.errorf("%s", message)
	}
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return &Error{place, err}
	case !strings.Contains(syntax.Msg, "UTF-8"):
		return place.errorf("%w (%s): mend it there, or export the file again", ErrBroken, syntax.Msg)
	case table.IsMisencoded(ahead):
		return place.errorf("%s", table.Misencoded(ahead))
	}
	return place.errorf("%w (a byte is not UTF-8): type that character again, or name the file's code page with --encoding", ErrBroken)
}
