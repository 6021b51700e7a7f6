package oaitest_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/oai/oaitest"
)

func TestUnscriptedAnswers(t *testing.T) {
	repository := oaitest.New(t, oaitest.Options{Records: 4})
	repository.Remove(oaitest.ID(1))
	const list = "verb=ListRecords&metadataPrefix=oai_dc"
	for _, c := range []struct {
		query, code string
		holds       []string
	}{
		{list, "", []string{oaitest.ID(2), oaitest.ID(3)}},
		{"verb=ListRecords&resumptionToken=t1", "", []string{oaitest.ID(4)}},
		{list + "&from=2021-03-04&until=2021-03-04", "", []string{oaitest.ID(3)}},
		{list + "&resumptionToken=t1", "badArgument", nil},
		{list + "&from=2021-03-04&until=2021-03-05T00:00:00Z", "badArgument", nil},
		{list + "&set=none", "noRecordsMatch", nil},
		{"verb=ListIdentifiers&resumptionToken=t1", "badResumptionToken", nil},
		{"verb=identify", "badVerb", nil},
	} {
		args, _ := url.ParseQuery(c.query)
		reply := repository.Respond(args)
		_, rest, _ := strings.Cut(string(reply.Body), `code="`)
		if code, _, _ := strings.Cut(rest, `"`); code != c.code || !slices.Equal(reply.Holds, c.holds) {
			t.Errorf("%s: got %q, %v", c.query, code, reply.Holds)
		}
	}
	repository.ExpireTokens()
	if reply := repository.Respond(url.Values{"verb": {"ListRecords"}, "resumptionToken": {"t1"}}); reply.Holds != nil {
		t.Errorf("an expired token gave %v", reply.Holds)
	}
}
