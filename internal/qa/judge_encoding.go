package qa

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/store"
)

var (
	textMojibake = define(ScopeDescription, Rule{
		Name: "text-mojibake", Severity: store.Warning, Clause: "OAI-PMH 2.0, 3.2",
		Summary: "Text is encoded twice: UTF-8 was read as Windows-1252, Latin-1 or Windows-1251 and saved again.",
		Remedy:  "Find the export or database connection that misreads UTF-8, set it right, and load the text again.",
	})
	textLost = define(ScopeDescription, Rule{
		Name: "text-lost", Severity: store.Warning, Clause: "OAI-PMH 2.0, 3.2",
		Summary: "Text holds the replacement character U+FFFD, where a conversion lost the real one.",
		Remedy:  "Convert the original again, naming its true encoding, or retype the character.",
	})
	textEscaped = define(ScopeDescription, Rule{
		Name: "text-escaped", Severity: store.Notice, Clause: "XML 1.0, 4.1",
		Summary: "Text is escaped twice, so that readers see a character reference instead of the character.",
		Remedy:  "Store plain text, and escape it only when writing XML.",
	})
)

var characterReference = regexp.MustCompile(`&(amp|lt|gt|quot|apos|nbsp|[a-zA-Z](acute|grave|uml)|#[0-9]{2,6}|#x[0-9A-Fa-f]{2,5});`)

func (v *verdict) encoding(p dccap.Property, text string) {
	if at := strings.IndexByte(text, '&'); at >= 0 && strings.Contains(text[at:], ";") {
		if reference := characterReference.FindString(text[at:]); reference != "" {
			v.add(textEscaped.findingf(p.Key(), around(text, reference), "Readers see %s as it stands; store the character itself.", reference))
		}
	}
	if isASCII(text) {
		return
	}
	if seen, meant := findMojibake(text); seen != "" {
		v.add(textMojibake.findingf(p.Key(), around(text, seen), "%q is %q encoded twice; load the text again as UTF-8.", seen, meant))
	}
	if lost := string(utf8.RuneError); strings.Contains(text, lost) {
		v.add(textLost.finding(p.Key(), around(text, lost), "A character was lost in a conversion; restore it from the original."))
	}
}

// around drops the start of a long text, so that its excerpt shows the fault.
func around(text, fault string) string {
	const context = 60 // bytes
	start := strings.Index(text, fault) - context
	if start <= context {
		return text
	}
	for !utf8.RuneStart(text[start]) {
		start++
	}
	return "…" + text[start:]
}

func isASCII(text string) bool {
	for ; len(text) >= 8; text = text[8:] {
		if text[0]|text[1]|text[2]|text[3]|text[4]|text[5]|text[6]|text[7] >= utf8.RuneSelf {
			return false
		}
	}
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// findMojibake finds characters whose bytes in a legacy code page are UTF-8, and
// returns them with what they stand for.
func findMojibake(text string) (seen, meant string) {
	var previous rune
	for at, r := range text {
		switch {
		case 'Â' <= r && r <= 'ô':
			if seen, meant = reread(text[at:], charmap.Windows1252); seen != "" && !isTypography(previous, seen, meant, text[at+len(seen):]) {
				return seen, meant
			}
		case r == 'Р' || r == 'С' || r == 'в' && strings.HasPrefix(text[at:], "вЂ"):
			// Ukrainian and Serbian have such pairs by chance (Рі, Сј), but not three in a row.
			if seen, meant = reread(text[at:], charmap.Windows1251); seen != "" && (r == 'в' || utf8.RuneCountInString(meant) >= 3) {
				return seen, meant
			}
		}
		previous = r
	}
	return "", ""
}

// reread takes the start of a text back to bytes of a code page, for as long as
// those are multi-byte UTF-8, up to the length of a word.
func reread(text string, page *charmap.Charmap) (seen, meant string) {
	var buffer [24]byte
	encoded, whole, end := buffer[:0], 0, 0
	for at, r := range text {
		b, ok := page.EncodeRune(r)
		if 0x80 <= r && r <= 0x9F { // Latin-1 has these, and decoders pass unassigned bytes through
			b, ok = byte(r), true
		}
		if !ok || b < utf8.RuneSelf || len(encoded) == len(buffer) {
			break
		}
		if encoded = append(encoded, b); utf8.FullRune(encoded[whole:]) {
			if !utf8.Valid(encoded[whole:]) {
				break
			}
			whole, end = len(encoded), at+utf8.RuneLen(r)
		}
	}
	return text[:end], string(encoded[:whole])
}

// What may follow an accented letter in correct text.
const (
	closingMarks   = "”’“‘»«›‹…–—\u00a0®™"
	otherFollowers = "\u00ad²³¹·†•´šžŠŽœŒ"
)

// isTypography tells correct text that happens to be UTF-8 in Windows-1252, such
// as Czech Úž, German ß“ or French é and a no-break space before ».
func isTypography(previous rune, seen, meant, after string) bool {
	lead, size := utf8.DecodeRuneInString(seen)
	followers := seen[size:]
	next, _ := utf8.DecodeRuneInString(after)
	switch {
	case utf8.RuneCountInString(meant) > 1, unicode.IsUpper(lead) && unicode.IsLower(previous):
		return false
	case lead == 'Ã' || lead == 'Â': // by far the likeliest, so excused only at the end of a word in capitals
		return unicode.IsUpper(previous) && !unicode.IsLetter(next) && strings.Trim(followers, closingMarks) == ""
	case strings.HasPrefix(seen, "á»") && unicode.IsLetter(next): // Vietnamese, within a word
		return false
	case lead == '×' || lead == 'Ø': // measurements
		return true
	}
	return strings.Trim(followers, closingMarks+otherFollowers) == ""
}
