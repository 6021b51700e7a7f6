package xmlscan

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecode(t *testing.T) {
	document := func(before, label, text string) string {
		if label != "" {
			before += `<?xml version="1.0" encoding='` + label + `'?>`
		}
		return before + "<a>" + text + "</a>"
	}
	for name, c := range map[string]struct {
		saved                       encoding.Encoding
		before, label, header, text string
	}{
		"UTF-8 with a mark":           {unicode.UTF8BOM, "", "UTF-8", "", "Åland"},
		"UTF-16 with a mark":          {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "", "UTF-8", "", "Åland 😀"},
		"UTF-16 without":              {unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "", "UTF-16", "", "Åland"},
		"UTF-32":                      {utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "", "", "", "Åland"},
		"UTF-8 called UTF-16":         {unicode.UTF8, "", "utf-16", "", "Åland"},
		"UTF-8 called Latin-1":        {unicode.UTF8, "", "ISO-8859-1", "ISO-8859-1", "Åland"},
		"Latin-1 means Windows-1252":  {charmap.Windows1252, "", "ISO-8859-1", "", "“Åland”"},
		"declaration over header":     {charmap.KOI8R, "", "koi8-r", "windows-1251", "Фонд"},
		"declaration after a warning": {charmap.Windows1251, "<b>Warning</b>: x\n", "windows-1251", "utf-8", "Фонд"},
		"header alone":                {charmap.Windows1251, "", "", "windows-1251", "Фонд"},
		"header over a false UTF-8":   {charmap.Windows1251, "", "UTF-8", "cp1251", "Фонд"},
		"Shift_JIS":                   {japanese.ShiftJIS, "", "Shift_JIS", "", "古文書"},
		"seven-bit":                   {japanese.ISO2022JP, "", "ISO-2022-JP", "", "古文書"},
	} {
		raw, err := c.saved.NewEncoder().String(document(c.before, c.label, c.text))
		if err != nil {
			t.Fatal(name, err)
		}
		if c.label != "" {
			c.label = "UTF-8"
		}
		if got, err := Decode([]byte(raw), c.header); string(got) != document(c.before, c.label, c.text) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAHeaderDoesNotSpoilUTF8ThatHasStrayBytes(t *testing.T) {
	const mixed = "<a>\xE9t\xE9 à Genève \xE0</a>"
	if got, err := Decode([]byte(mixed), "ISO-8859-1"); string(got) != mixed {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDecodeRefusesAnUnknownEncoding(t *testing.T) {
	_, err := Decode([]byte("<?xml version='1.0' encoding='MARC-8'?><a>\xE2e</a>"), "")
	if err == nil || !strings.Contains(err.Error(), "MARC-8") {
		t.Errorf("got %v", err)
	}
}

func TestBytesLostInDecodingAreLeftForMendToReport(t *testing.T) {
	text, err := Decode([]byte("<?xml version='1.0' encoding='Shift_JIS'?><a>\x8C\xC3\xFF</a>"), "")
	if mended, repairs := Mend(text); err != nil || len(repairs) != 1 || !strings.Contains(string(mended), "古\uFFFD") {
		t.Errorf("got %q, %q, %v", mended, repairs, err)
	}
}
