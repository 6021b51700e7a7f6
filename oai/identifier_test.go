package oai

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func FuzzIdentifierRoundTrip(f *testing.F) {
	for _, seed := range []string{"a", "[FI-H]Ms. 5/ä %41+#?", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, local string) {
		identifier := FormatIdentifier("example.org", local)
		_, got, ok := ParseIdentifier(identifier)
		if got != local || ok != (local != "") || asURI(identifier) != identifier {
			t.Errorf("%q became %q, then %q", local, identifier, got)
		}
	})
}

func TestParseIdentifierRefuses(t *testing.T) {
	for _, identifier := range []string{"", "example.org:a", "oai:example:a", "oai:1example.org:a", "oai:example.org", "oai:example.org:5%"} {
		if _, _, ok := ParseIdentifier(identifier); ok {
			t.Errorf("%q was accepted", identifier)
		}
	}
}

func TestAsURI(t *testing.T) {
	for input, want := range map[string]string{
		"https://[2001:db8::1]:8080/oai?a=b#c": "https://[2001:db8::1]:8080/oai?a=b#c",
		"urn:x:Åbo%20":                         "urn:x:Åbo%20",
		"oai:x:[a] 5%":                         "oai:x:%5Ba%5D%205%25",
		"a#b#c":                                "a#b%23c",
		"12:34/5:6":                            "12%3A34/5:6",
		"http://host:port/":                    "http://host%3Aport/",
	} {
		if got := asURI(input); got != want || asURI(got) != got {
			t.Errorf("asURI(%q) = %q, then %q; want %q", input, got, asURI(got), want)
		}
	}
}

func TestProvenanceReadsBack(t *testing.T) {
	harvested := time.Date(2025, 6, 1, 8, 0, 0, 0, time.UTC)
	chain := []Origin{
		{BaseURL: "https://centre.example/oai?a&b", Identifier: "oai:centre.example:1", Datestamp: "2025-05-01", Namespace: "urn:a", HarvestDate: harvested, Altered: true},
		{BaseURL: "https://library.example/oai", Identifier: "shelf 1", Datestamp: "2025-04-01T12:00:00+02:00", HarvestDate: harvested},
		{BaseURL: "https://museum.example/oai", Identifier: "1", Datestamp: "last spring", HarvestDate: harvested},
	}
	got, ok := ParseProvenance(Provenance(chain))
	chain[1].Identifier, chain[1].Datestamp, chain[2].Datestamp = "shelf%201", "2025-04-01T10:00:00Z", "2025-06-01T08:00:00Z"
	if diff := cmp.Diff(chain, got); diff != "" || !ok {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if _, ok := ParseProvenance([]byte("<rights><originDescription/></rights>")); ok {
		t.Error("another container was read as provenance")
	}
}
