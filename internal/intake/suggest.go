package intake

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sheaf-isci/sheaf/dccap"
)

// headerWords are what librarians call things, the more telling words first. They only ever suggest.
var headerWords = []struct{ key, words string }{
	{"spatial", "geographic geography place places location region country география"},
	{"temporal", "temporal period era chronological"},
	{"isAccessedVia", "url link website web online ссылка"},
	{"identifier", "identifier id uuid code reference ref shelfmark call signature signatur signum cote tunnus шифр номер 請求記号"},
	{"alternative", "alternative variant"},
	{"subject", "subject subjects keyword keywords topic topics tags schlagwort aihe тема 件名"},
	{"extent", "extent size items quantity volume umfang laajuus объем объём 数量"},
	{"itemFormat", "format form medium"},
	{"itemType", "type genre"},
	{"dateItemsCreated", "date dates year years laufzeit даты дата годы 年代"},
	{"creator", "collector creator author contributor фондообразователь"},
	{"isPartOf", "parent"},
	{"isLocatedAt", "repository holding"},
	{"accessRights", "access restrictions"},
	{"rights", "licence license copyright"},
	{"language", "lang languages sprache langue kieli idioma язык 言語"},
	{"abstract", "summary scope note notes beschreibung kuvaus résumé descripción descrizione описание аннотация 概要 説明"},
	{"title", "name titel titre título titolo nimi nimeke otsikko название наименование заглавие タイトル 名称"},
}

// suggestKey returns the key that a header most likely means, or "".
func suggestKey(header string) string {
	words := strings.FieldsFunc(foldHeader(header), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) == 0 {
		return ""
	}
	// "Title (fi)" and "title_en" name a language; "Subject 2" repeats a column.
	last := words[len(words)-1]
	if p, ok := dccap.Lookup(strings.Join(words[:len(words)-1], "")); ok && p.Linguistic() {
		if code, ok := dccap.NormalizeLanguage(last); ok && dccap.LanguageTag(code) != "" {
			return p.Key() + "@" + dccap.LanguageTag(code)
		}
	}
	joined := strings.Join(words, "")
	if p, ok := dccap.Lookup(joined); ok && p != dccap.Type {
		return p.Key()
	}
	for _, h := range headerWords {
		if slices.ContainsFunc(strings.Fields(h.words), func(w string) bool { return slices.Contains(words, w) }) {
			return h.key
		}
	}
	return nearestKey(words, joined)
}

func nearestKey(words []string, joined string) string {
	if isTypo(joined, "isci") {
		return "isci"
	}
	for _, p := range dccap.Properties() {
		key, label := strings.ToLower(p.Key()), strings.ToLower(p.Label())
		if slices.Contains(words, key) || slices.Contains(words, label) || isTypo(joined, key) || isTypo(joined, label) {
			return p.Key()
		}
	}
	return ""
}

// isTypo reports whether two words differ by one letter, or by two that are swapped.
func isTypo(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
