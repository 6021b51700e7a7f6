package weburl

import "testing"

func TestAValueIsJudgedMoreStrictlyThanALocation(t *testing.T) {
	for _, c := range []struct {
		text          string
		is, hasScheme bool
	}{
		{"https://example.org/a?b", true, true},
		{"http://example.org", true, true},
		{"HTTPS://example.org", false, true},
		{"https://example.org and more", false, true},
		{"https://example.org\nmore", false, true},
		{"ftp://example.org", false, false},
		{"inbox/http://a", false, false},
		{"https", false, false},
	} {
		if Is(c.text) != c.is || HasScheme(c.text) != c.hasScheme {
			t.Errorf("%q: Is %t, HasScheme %t", c.text, Is(c.text), HasScheme(c.text))
		}
	}
}
