package words

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Sentence makes one of an error's text.
func Sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	// A file's name, which many errors begin with, keeps its case.
	if word, _, _ := strings.Cut(text, " "); !strings.Contains(word, ".") {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.ContainsAny(text[len(text)-1:], ".?!") {
		return text
	}
	return text + "."
}
