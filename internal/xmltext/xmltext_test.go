package xmltext

import (
	"encoding/xml"
	"testing"
)

func TestClean(t *testing.T) {
	for input, want := range map[string]string{
		"":                        "",
		"a\t\n\r<&>\"ö𝔅\uFFFD":    "a\t\n\r<&>\"ö𝔅\uFFFD",
		"\x00a\x1fb\x0b":          "ab",
		"a\xffb\xc3":              "ab",
		"\uFFFEa\uFFFF":           "a",
		"\xed\xa0\x80 surrogate.": " surrogate.",
	} {
		if got, changed := Clean(input); got != want || changed != (input != want) {
			t.Errorf("Clean(%q) = %q, %v; want %q", input, got, changed, want)
		}
	}
}

func FuzzParserReadsBackTheCleanText(f *testing.F) {
	for _, seed := range []string{"", "a & <b> ]]> \"c\" 'd'", "\r\n\t", "\x00\xff\uFFFF", "ö𝔅"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		doc := append(AppendAttr([]byte(`<e a="`), s), `">`...)
		doc = append(AppendElement(doc, "t", s), "</e>"...)
		var got struct {
			Attribute string `xml:"a,attr"`
			Text      string `xml:"t"`
		}
		if err := xml.Unmarshal(doc, &got); err != nil {
			t.Fatalf("%s: %v", doc, err)
		}
		if want, _ := Clean(s); got.Attribute != want || got.Text != want {
			t.Errorf("%q read back as %+q, want %q", s, got, want)
		}
	})
}
