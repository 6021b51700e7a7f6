package store

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/sheaf-isci/sheaf/internal/fold"
)

// mostWords bounds the work that one query can ask for.
const mostWords = 64

// searchTerms turns what a person typed into FTS phrases that must all match. Quotation marks
// make a phrase and a final star a prefix; nothing else is syntax, so no query is an error.
func searchTerms(typed string) []string {
	var terms []string
	room := mostWords
	add := func(piece string) {
		words := strings.Fields(fold.Words(piece))
		if words = words[:min(len(words), room)]; len(words) == 0 {
			return
		}
		room -= len(words)
		phrase := strings.Join(words, " ")
		if strings.HasSuffix(strings.TrimRightFunc(piece, unicode.IsSpace), "*") {
			phrase += "*"
		}
		terms = append(terms, `"`+phrase+`"`)
	}
	for i, stretch := range strings.Split(plainQuotes.Replace(norm.NFC.String(typed)), `"`) {
		if quoted := i%2 == 1; quoted {
			add(stretch)
			continue
		}
		for piece := range strings.FieldsSeq(stretch) {
			add(piece)
		}
	}
	return terms
}

var plainQuotes = strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "«", `"`, "»", `"`, "「", `"`, "」", `"`)
