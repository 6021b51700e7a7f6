package intake

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// standIn is the first of 32 noncharacters, which Unicode sets aside for a program's own use.
const standIn = '\uFDD0'

// xmlInput limits the size of a record, and lets the parser past control characters, which old
// catalogue data is full of, by giving it stand-ins. They are then judged like those in any other input.
type xmlInput struct {
	text     io.Reader
	record   int // bytes read of this record, with its entities at their longest
	token    int // the same, of this tag or text
	entity   int // the length of the longest entity that the file declares
	replaced bool
	pending  []byte
}

func isControl(b byte) bool { return b < ' ' && b != '\t' && b != '\n' && b != '\r' }

func (in *xmlInput) Read(b []byte) (int, error) {
	if len(in.pending) == 0 {
		if in.record > maxXMLBytes {
			return 0, errXMLTooLarge
		}
		if in.token > maxXMLTokenBytes {
			return 0, errXMLTokenTooLarge
		}
		n, err := in.text.Read(b)
		size := n + in.entity*bytes.Count(b[:n], []byte("&"))
		if in.record, in.token = in.record+size, in.token+size; !slices.ContainsFunc(b[:n], isControl) {
			return n, err
		}
		in.replaced = true
		for _, c := range b[:n] {
			if isControl(c) {
				in.pending = append(in.pending, string(standIn+rune(c))...)
			} else {
				in.pending = append(in.pending, c)
			}
		}
	}
	n := copy(b, in.pending)
	in.pending = in.pending[n:]
	return n, nil
}

func (in *xmlInput) restore(text string) string {
	if !in.replaced {
		return text
	}
	return strings.Map(func(r rune) rune {
		if r >= standIn && r < standIn+' ' {
			return r - standIn
		}
		return r
	}, text)
}
