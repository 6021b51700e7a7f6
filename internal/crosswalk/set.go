package crosswalk

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/text/unicode/norm"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/xmltext"
	"github.com/sheaf-isci/sheaf/oai"
)

// FromSet takes a set as a collection: its name is the title, its setSpec the
// reference, and its descriptions give the rest.
func FromSet(set oai.Set) Reading {
	r := Reading{Format: Set, Reference: strings.TrimSpace(set.Spec)}
	d := &r.Description
	for _, payload := range set.Descriptions {
		// An unreadable or foreign description, such as branding, leaves the set its name.
		described, err := Parse(payload)
		if err != nil {
			continue
		}
		for p, v := range described.Description.All() {
			if p.Kind() == dccap.KindLongText && described.Format != DCCAP {
				v.Text = withoutHTML(v.Text)
			}
			if v.Text != "" && !slices.Contains(d.Values(p), v) {
				d.Add(p, v)
			}
		}
	}
	d.Set(dccap.Type, dccap.CollectionType())
	name := norm.NFC.String(strings.TrimSpace(set.Name))
	titles := d.Values(dccap.Title)
	if name != "" && !slices.ContainsFunc(titles, func(v dccap.Value) bool { return v.Text == name }) {
		d.Set(dccap.Title, dccap.Value{Text: name})
		d.Add(dccap.Alternative, titles...)
	}
	return r
}

var (
	htmlTag    = regexp.MustCompile(`(?i)</(a|b|i|u|p|em|strong|span|div|li|font|h[1-6])>|<(br|p) ?/?>|&(nbsp|amp|quot|#\d+);`)
	blankLines = regexp.MustCompile(` *\n[ \n]*`)
	spaces     = regexp.MustCompile(`[ \t\r\n]+`)
)

// withoutHTML gives the words of a description that was written for a web page,
// as CONTENTdm's are. Other text, with or without a "<", stays as it is.
func withoutHTML(s string) string {
	if !htmlTag.MatchString(s) {
		return s
	}
	var plain strings.Builder
	hidden := false
	for tokens := html.NewTokenizer(strings.NewReader(s)); tokens.Next() != html.ErrorToken; {
		switch token := tokens.Token(); {
		case token.Type == html.TextToken:
			if !hidden {
				plain.WriteString(spaces.ReplaceAllString(token.Data, " "))
			}
		case token.Data == "script" || token.Data == "style":
			hidden = token.Type == html.StartTagToken
		case slices.Contains([]string{"p", "br", "div", "li", "tr", "h1", "h2", "h3", "h4", "h5", "h6"}, token.Data):
			plain.WriteByte('\n')
		}
	}
	clean, _ := xmltext.Clean(plain.String())
	return norm.NFC.String(blankLines.ReplaceAllString(strings.TrimSpace(clean), "\n\n"))
}
