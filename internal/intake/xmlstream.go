package intake

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/crosswalk"
	"github.com/sheaf-isci/sheaf/internal/xmlscan"
)

// recordStream finds the records in an XML file of any size, under any containers.
// It holds one record at a time, with its ancestors for their namespaces and xml:lang.
type recordStream struct {
	input   *xmlInput
	decoder *xml.Decoder

	root    string
	open    []openElement
	record  int      // the index in open of the record being read, or -1
	nodes   int      // made since the last record
	doctype bool     // whether one has been read
	omitted []string // entities that stand for markup or for another file
}

type openElement struct {
	*etree.Element
	line int
}

func newRecordStream(text io.Reader) *recordStream {
	s := &recordStream{input: &xmlInput{text: text}, record: -1}
	s.decoder = xml.NewDecoder(s.input)
	s.decoder.Entity = xml.HTMLEntity // the usual DTDs declare these
	s.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return s
}

// next returns the next record and the line where it starts, or io.EOF.
func (s *recordStream) next() (openElement, error) {
	s.input.record, s.nodes = 0, 0
	for {
		if s.input.token = 0; s.nodes > maxXMLNodes {
			return openElement{}, errTooManyNodes
		}
		token, err := s.decoder.RawToken()
		if errors.Is(err, io.EOF) && len(s.open) > 0 {
			return openElement{}, s.syntaxError("the file ends inside <%s>, so it may have been cut short", s.open[len(s.open)-1].FullTag())
		} else if err != nil {
			return openElement{}, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = s.start(token)
		case xml.EndElement:
			if record, err := s.end(token); err != nil || record.Element != nil {
				return record, err
			}
		case xml.CharData:
			if s.record >= 0 {
				s.addText(s.input.restore(string(token)))
			}
		case xml.Directive:
			s.declareEntities(token)
		}
		if err != nil {
			return openElement{}, err
		}
	}
}

func (s *recordStream) addText(text string) {
	s.nodes++
	s.open[len(s.open)-1].AddChild(etree.NewText(text))
}

func fullName(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

func (s *recordStream) start(tag xml.StartElement) error {
	depth := len(s.open)
	if depth >= xmlscan.DefaultMaxDepth {
		return fmt.Errorf("elements are nested deeper than the limit of %d levels", xmlscan.DefaultMaxDepth)
	}
	if len(tag.Attr) > maxXMLAttributes {
		return errTooManyAttributes
	}
	s.nodes += 1 + len(tag.Attr)
	e := etree.NewElement(fullName(tag.Name))
	for _, a := range tag.Attr {
		e.CreateAttr(fullName(a.Name), s.input.restore(a.Value))
	}
	if depth > 0 {
		s.open[depth-1].AddChild(e)
	} else if s.root == "" {
		s.root = e.Tag
	}
	s.open = append(s.open, openElement{e, s.line()})
	switch {
	case s.record >= 0:
	case e.Tag == "dc" || crosswalk.Detect(e) != crosswalk.Unknown:
		s.record = depth
	case depth > 0 && s.open[depth-1].Tag != "collections" && isField(e):
		s.record = depth - 1
	}
	return nil
}

// isField reports whether e shows its parent to be a record, whatever the parent is called.
func isField(e *etree.Element) bool {
	return dccap.IsProperty(e) || slices.Contains([]string{"leader", "controlfield", "datafield", "varfield"}, e.Tag)
}

// end closes an element, and returns it if it is a record.
func (s *recordStream) end(tag xml.EndElement) (openElement, error) {
	depth := len(s.open) - 1
	if depth < 0 {
		return openElement{}, s.syntaxError("</%s> closes nothing", fullName(tag.Name))
	}
	e := s.open[depth]
	if e.Tag != tag.Name.Local || e.Space != tag.Name.Space {
		return openElement{}, s.syntaxError("<%s> of line %d is closed by </%s>", e.FullTag(), e.line, fullName(tag.Name))
	}
	s.open = s.open[:depth]
	if s.record >= 0 && depth > s.record {
		return openElement{}, nil
	}
	if depth > 0 {
		s.open[depth-1].Child = nil // the parent forgets it, but it keeps its parent
	}
	if s.record < 0 {
		return openElement{}, nil
	}
	s.record = -1
	return e, nil
}

func (s *recordStream) line() int {
	line, _ := s.decoder.InputPos()
	return line
}

func (s *recordStream) syntaxError(format string, args ...any) error {
	return &xml.SyntaxError{Msg: fmt.Sprintf(format, args...), Line: s.line()}
}

var entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([\w.:-]+)\s+(?:"([^"<&%]{0,256})"|'([^'<&%]{0,256})'|(\S))`)

// declareEntities lets a finding aid use the short phrases that it declares itself.
// Any other entity reads as nothing: none is fetched, and none expands to another.
func (s *recordStream) declareEntities(doctype xml.Directive) {
	if s.doctype {
		return // XML has one
	}
	s.doctype, s.decoder.Entity = true, maps.Clone(s.decoder.Entity)
	for _, m := range entityDeclaration.FindAllStringSubmatch(string(doctype), 1000) {
		s.decoder.Entity[m[1]] = m[2] + m[3]
		s.input.entity = max(s.input.entity, len(m[2]+m[3]))
		if m[4] != "" {
			s.omitted = append(s.omitted, m[1])
		}
	}
}
