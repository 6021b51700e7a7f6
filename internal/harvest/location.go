package harvest

import (
	"cmp"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// settleLocation gives a source's URL or path the form in which it is stored.
func settleLocation(s *store.Source) error {
	if s.URL = strings.TrimSpace(s.URL); !weburl.HasScheme(s.URL) {
		return settlePath(s)
	}
	u, err := url.Parse(s.URL)
	if err != nil || u.Hostname() == "" { // not quoted: it may hold a password
		return fieldErrorf("url", "the URL is not like https://library.example.org/oai; give a password with --user")
	}
	if password, _ := u.User.Password(); u.User != nil {
		s.User = u.User.Username() + ":" + password
	}
	u.User, u.Fragment, u.ForceQuery, u.RawQuery = nil, "", false, sortArguments(s, u.RawQuery)
	s.URL = u.String()
	return nil
}

// isPlainlyPrivate gives an early answer. The client judges every address as it connects.
func isPlainlyPrivate(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && !oai.IsPublicAddress(address) || strings.EqualFold(host, "localhost")
}

var keyArgument = regexp.MustCompile(`(?i)key|token|secret|pass|pwd|auth|sig|credential`)

// sortArguments takes keys out of a URL, which is published as provenance, and the
// protocol's arguments out of one that was copied from a browser. It returns the rest.
func sortArguments(s *store.Source, query string) string {
	var public, keys []string
	for pair := range strings.SplitSeq(strings.ReplaceAll(query, "&amp;", "&"), "&") {
		name, escaped, _ := strings.Cut(pair, "=")
		value, _ := url.QueryUnescape(escaped)
		switch {
		case name == "metadataPrefix":
			s.Prefix = cmp.Or(s.Prefix, value)
		case name == "set" && value != "" && len(s.Sets) == 0:
			s.Sets = []string{value}
		case pair == "" || slices.Contains([]string{"verb", "set", "identifier", "from", "until", "resumptionToken"}, name):
		case keyArgument.MatchString(name):
			keys = append(keys, pair)
		default:
			public = append(public, pair)
		}
	}
	s.Keys = cmp.Or(strings.Join(keys, "&"), s.Keys)
	return strings.Join(public, "&")
}

// yieldToURL lets the format and set in an edit's new URL replace the stored ones, though not those that the same edit gives.
func yieldToURL(old, s *store.Source) {
	var pasted store.Source
	if u, err := url.Parse(strings.TrimSpace(s.URL)); err == nil && weburl.HasScheme(u.String()) {
		sortArguments(&pasted, u.RawQuery)
	}
	if pasted.Prefix != "" && s.Prefix == old.Prefix {
		s.Prefix = pasted.Prefix
	}
	if pasted.Sets != nil && slices.Equal(s.Sets, old.Sets) {
		s.Sets = pasted.Sets
	}
}

func settlePath(s *store.Source) error {
	path := strings.TrimPrefix(s.URL, "file://")
	if path == "" || strings.Contains(path, "://") {
		return fieldErrorf("url", "a source is a URL that begins with https:// or http://, a file or a folder")
	}
	if _, err := os.Stat(path); err != nil {
		return fieldErrorf("url", "there is no file or folder %s; a URL begins with https:// or http://", path)
	}
	var err error
	s.URL, err = filepath.Abs(path)
	return inField("url", err)
}
