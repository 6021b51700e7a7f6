package isci

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// normalize returns free text in NFC, or a fault if XML 1.0 could not carry it.
func normalize(text string, syntax Fault) (string, *Error) {
	if !utf8.ValidString(text) {
		return "", faultf(syntax, "it is not UTF-8 text; save it as UTF-8")
	}
	for _, r := range text {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
			return "", faultf(syntax, "it holds %U, which XML cannot carry; remove that character", r)
		}
	}
	if isASCII(text) {
		return text, nil
	}
	return norm.NFC.String(text), nil
}

// fold gives texts one form if Unicode's canonical caseless match joins them.
func fold(text string) string {
	if isASCII(text) {
		return strings.ToLower(text)
	}
	return norm.NFC.String(strings.Map(settleCherokee, cases.Fold().String(norm.NFD.String(text))))
}

// settleCherokee makes up for cases.Fold, which swaps the two cases of Cherokee
// where Unicode folds both to the upper.
func settleCherokee(r rune) rune {
	if unicode.Is(unicode.Cherokee, r) {
		return unicode.ToUpper(r)
	}
	return r
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
