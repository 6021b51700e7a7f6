package intake

import (
	"fmt"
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
	read     int
	replaced bool
	pending  []byte
}

var errXMLTooLarge = fmt.Errorf("this is larger than the limit of %d MiB for one record or response: split the file", maxXMLBytes>>20)

func isControl(b byte) bool { return b < ' ' && b != '\t' && b != '\n' && b != '\r' }

func (in *xmlInput) Read(b []byte) (int, error) {
	if len(in.pending) == 0 {
		if in.read > maxXMLBytes {
			return 0, errXMLTooLarge
		}
		n, err := in.text.Read(b)
		if in.read += n; !slices.ContainsFunc(b[:n], isControl) {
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
