package crosswalk

import (
	"fmt"
	"sync"

	"github.com/beevik/etree"

	"github.com/sheaf-isci/sheaf/internal/xmlscan"
)

// A harvest parses every payload, so trees are built from xmlscan's tokens and
// their nodes are used again. That is several times faster than etree's own
// reader, which goes through encoding/xml.
var treeBuilders = sync.Pool{New: func() any {
	return &treeBuilder{scanner: xmlscan.NewScanner(nil), words: map[string]string{}}
}}

// These bound what a builder keeps between payloads.
const (
	keptNodes   = 1024
	keptWords   = 1024
	longestWord = 200
)

type treeBuilder struct {
	scanner  *xmlscan.Scanner
	elements recycled[etree.Element]
	texts    recycled[etree.CharData]
	words    map[string]string // names, which repeat from payload to payload
}

// recycled hands out the same nodes again after each reset.
type recycled[T any] struct {
	nodes []*T
	used  int
}

func (r *recycled[T]) next() *T {
	if r.used == keptNodes {
		return new(T)
	}
	if r.used == len(r.nodes) {
		r.nodes = append(r.nodes, new(T))
	}
	r.used++
	return r.nodes[r.used-1]
}

// build returns payload's tree, which is valid until the next call.
func (b *treeBuilder) build(payload []byte) (*etree.Element, error) {
	b.elements.used, b.texts.used = 0, 0
	b.scanner.Reset(payload)
	var root, open *etree.Element
	for b.scanner.Next() {
		switch b.scanner.Kind() {
		case xmlscan.StartElement:
			e := b.element()
			if open == nil {
				root = e
			} else {
				open.AddChild(e)
			}
			open = e
		case xmlscan.EndElement:
			open = open.Parent()
		case xmlscan.CharData:
			text := b.texts.next()
			*text = etree.CharData{Data: string(b.scanner.Text())}
			open.AddChild(text)
		}
	}
	if err := b.scanner.Err(); err != nil {
		return nil, fmt.Errorf("the metadata is not well-formed XML: %w", err)
	}
	return root, nil
}

func (b *treeBuilder) element() *etree.Element {
	e, name := b.elements.next(), b.scanner.Name()
	*e = etree.Element{Space: b.word(name.Prefix), Tag: b.word(name.Local), Attr: e.Attr[:0], Child: e.Child[:0]}
	attrs := b.scanner.Attrs()
	for i := range attrs {
		a := &attrs[i]
		e.Attr = append(e.Attr, etree.Attr{Space: b.word(a.Prefix), Key: b.word(a.Local), Value: a.Value()})
	}
	return e
}

func (b *treeBuilder) word(name []byte) string {
	word, known := b.words[string(name)]
	if !known {
		word = string(name)
		if len(b.words) < keptWords && len(word) <= longestWord {
			b.words[word] = word
		}
	}
	return word
}
