package dccap

import (
	"strings"
	"testing"
)

func TestNormalizeLanguage(t *testing.T) {
	for want, forms := range map[string]string{
		"eng": "eng|en|EN| English |english|en-GB|en_US|englanti|английский|anglais|英語",
		"ger": "ger|deu|de|German|Deutsch|saksa|allemand",
		"fre": "fra|Français|francais|French.",
		"fin": "Suomi|finska",
		"rus": "Русский",
		"jpn": "日本語|ja",
		"spa": "Castilian|español",
		"gre": "Greek|Modern Greek|Ελληνικά",
		"grc": "Ancient Greek",
		"ota": "Ottoman Turkish",
		"chu": "Church Slavonic",
		"chi": "zh-Hant|Chinese|中文",
		"nor": "no|Norwegian",
		"nob": "nb|Norwegian Bokmål",
		"tgl": "tl|Tagalog",
		"srp": "scc|sr-Latn",
		"gle": "ga|Irish",
		"mul": "Multiple languages",
		"zxx": "No linguistic content",
	} {
		for typed := range strings.SplitSeq(forms, "|") {
			if got, ok := NormalizeLanguage(typed); got != want || !ok {
				t.Errorf("%q gives %q, %v; want %q", typed, got, ok, want)
			}
		}
	}
	for _, typed := range []string{"", "jp", "Ga", "Engl", "eng-fre", "en-xyzzyxyzzy", "eng, fre", "N/A", "fkv", "Ndebele", "various"} {
		if got, ok := NormalizeLanguage(typed); got != typed || ok {
			t.Errorf("%q is guessed to be %q", typed, got)
		}
	}
}

func TestEveryLanguageIsFoundByItsCodesAndNames(t *testing.T) {
	languages := map[string]bool{}
	for code, entry := range languagesByCode() {
		languages[entry.code] = true
		if got, _ := NormalizeLanguage(code); got != entry.code || !IsLanguageCode(code) {
			t.Errorf("%s gives %s", code, got)
		}
		for _, name := range entry.names {
			// A name of two or three letters may be another language's code.
			if got, ok := NormalizeLanguage(name); got != entry.code && (ok || len(name) > 3) {
				t.Errorf("%s gives %s, not %s", name, got, entry.code)
			}
		}
	}
	if len(languages) < 480 {
		t.Errorf("only %d languages", len(languages))
	}
}

func TestIsLanguageCode(t *testing.T) {
	for code, want := range map[string]bool{
		"fi": true, "FIN": true, "fkv": true, "qaa": true, "pt-BR": true,
		"": false, "Finnish": false, "jp": false, "zzz": false, "en_US": false, "fi sv": false,
	} {
		if IsLanguageCode(code) != want {
			t.Errorf("%q: want %v", code, want)
		}
	}
}

func TestLanguageNameAndTag(t *testing.T) {
	for code, want := range map[string][2]string{
		"ger": {"German", "de"}, "pt-BR": {"Portuguese", "pt"}, "smn": {"Inari Sami", "smn"}, "und": {"Undetermined", ""}, "??": {"??", ""},
	} {
		if got := [2]string{LanguageName(code), LanguageTag(code)}; got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
