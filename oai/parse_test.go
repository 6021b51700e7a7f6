package oai_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/sheaf-isci/sheaf/oai"
)

func TestEnvelopeInAnyNamespace(t *testing.T) {
	plain := listOf(recordOf("a", `<m:record xmlns:m="urn:m"><m:header/></m:record>`))
	prefixed := strings.NewReplacer("<?", "<?", "<m:", "<m:", "</m:", "</m:", "</", "</o:", "<", "<o:", " xmlns=", " xmlns:o=")
	want := parse(t, plain).Page
	same(t, outcomes(want.Records), "a")
	for _, body := range []string{
		prefixed.Replace(plain),
		strings.Replace(plain, "http://www.open", "https://www.open", 1),
		strings.Replace(plain, ` xmlns="`+oai.Namespace+`"`, "", 1),
	} {
		same(t, parse(t, body).Page, want)
	}
}

func TestPayloadsStandAlone(t *testing.T) {
	body := strings.NewReplacer("<OAI-PMH ", `<OAI-PMH xmlns:a="urn:a" xmlns:unused="urn:u" `, "<ListRecords>", `<ListRecords xmlns:b="urn:b">`,
		"<record>", `<record xml:lang="et">`).Replace(listOf(
		"<record>"+headerOf("1")+"<metadata>\n<a:x><b:y/></a:x>\n</metadata><about><b:z/></about></record>",
		recordOf("2", "<a:x><dcterms:y/></a:x>"),
		recordOf("3", "<a:x/><b:y/>"),
		recordOf("4", "<![CDATA[<?xml version='1.0'?><x>text</x>]]>"),
		recordOf("5", "<br/>\n<b>Warning</b>: oops<a:x/>"),
		recordOf("6", " "),
	))
	records := parse(t, body).Records
	same(t, outcomes(records), "1 2~ 3~ 4~ 5~ 6")
	same(t, string(records[0].Metadata), `<a:x xmlns:a="urn:a" xmlns:b="urn:b" xml:lang="et"><b:y/></a:x>`)
	same(t, string(records[0].About[0]), `<b:z xmlns:b="urn:b" xml:lang="et"/>`)
	same(t, string(records[3].Metadata), "<x>text</x>")
	same(t, string(records[4].Metadata), `<a:x xmlns:a="urn:a" xml:lang="et"/>`)
	same(t, records[5].Metadata, nil)
	for _, record := range records[:5] {
		requireStandalone(t, record.Metadata)
	}
}

func TestRepairsBelongToTheirRecord(t *testing.T) {
	response := parse(t, listOf(recordOf("a", titled("x\ty")), recordOf("b&c", titled("\xC5s &hellip;")), recordOf("d", titled("z"))))
	same(t, outcomes(response.Records), "a b&c~ d")
	same(t, requireStandalone(t, response.Records[1].Metadata), "Ås …")
	same(t, len(response.Records[1].Repairs), 3)
	same(t, response.Repairs, nil)
}

func TestJunkOutsideRecordsIsThePages(t *testing.T) {
	const junk = "<br>\n<b>Deprecated</b>: a < b & c in <i>x.php<header>"
	between := strings.TrimSuffix(junk, "<header>") + "<!-- unclosed <?php <![CDATA["
	response := parse(t, junk+listOf(recordOf("a", titled("")), between, recordOf("b", titled("<!-- c --><?p?><![CDATA[d]]>")))+junk)
	same(t, outcomes(response.Records), "a b")
	same(t, len(response.Repairs), 1)
	same(t, response.Token, "next")
}

func TestOuterSpaceIsTrimmed(t *testing.T) {
	response := parse(t, inEnvelope(`<ListIdentifiers><header status=" Deleted"><identifier>
		a b </identifier><datestamp> 2024-01-02
		</datestamp><setSpec> s </setSpec><setSpec/></header>
		<resumptionToken completeListSize=" 12 " cursor="many">
			x +&amp;y=%20&z<![CDATA[<]]>
		</resumptionToken></ListIdentifiers>`))
	same(t, response.Records[0].Header, oai.Header{Identifier: "a b", Datestamp: time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC), Sets: []string{"s"}, Deleted: true})
	same(t, response.Token, "x +&y=%20&z<")
	same(t, []int{response.CompleteListSize, response.Cursor}, []int{12, -1})
}

func TestDatesInOddShapes(t *testing.T) {
	for want, shapes := range map[string][]string{
		"2019-03-04T05:06:07Z": {
			"2019-03-04T05:06:07.891Z", "2019-03-04T07:06:07+02:00", "2019-03-04T00:06:07-0500", "2019-03-04T05:06:07",
			"2019-03-04 05:06:07.0", "2019-03-04 06:06:07 +01", "2019-03-04t05:06:07z", "2019-03-04 05:06:07 UTC",
			"2019-03-04T05:06:07+00:00Z", "2019-03-04T05:06:07ZZ", "20190304050607", "20190304T050607Z", "1551675967", "1551675967000",
			"Mon, 04 Mar 2019 05:06:07 GMT", "Mon Mar 04 05:06:07 UTC 2019", "2019-3-4T5:6:7Z",
		},
		"2019-03-04T00:00:00Z": {"20190304", "2019/03/04", "2019-3-4", "4.3.2019", "2019-03-04Z", "2019-03-04T00:00Z"},
		"0001-01-01T00:00:00Z": {"", "soon", "03/04/2019", "0000-00-00T00:00:00Z", "2019-02-30"},
	} {
		for _, shape := range shapes {
			record := parse(t, strings.Replace(listOf(recordOf("a", titled(""))), "2024-01-02", shape, 1)).Records[0]
			if got := record.Datestamp.Format(time.RFC3339Nano); got != want || record.Broken != nil {
				t.Errorf("%q: got %s, %v; want %s", shape, got, record.Broken, want)
			}
		}
	}
}

func TestEveryPrefixOfAPageIsCut(t *testing.T) {
	page := listOf(recordOf("a", titled("<![CDATA[x]]><!-- y -->")), recordOf("b", titled("<i>")), recordOf("c", "<record><header/></record>"))
	for end := strings.Index(page, "<responseDate>"); end < len(page); end++ {
		for _, tail := range []string{"", "<br/><b>Fatal error</b>: out of memory"} {
			response, err := oai.ParseResponse([]byte(page[:end]+tail), oai.Limits{})
			if !errors.Is(err, oai.ErrCut) || response.HasToken || !strings.HasPrefix("a b! c", outcomes(response.Records)) {
				t.Fatalf("%s%s: got %+v, %v", page[:end], tail, response, err)
			}
		}
	}
}

func TestAListThatSeemsToEndButDoesNot(t *testing.T) {
	record := recordOf("a", titled(""))
	for _, content := range []string{
		"<ListRecords>" + record,
		"<ListRecords>" + record + `<resumptionToken cursor="0>t</resumptionToken></ListRecords>`,
		"<ListRecords>" + record + "<resumptionToken>t</ListRecords>",
	} {
		if _, err := oai.ParseResponse([]byte(inEnvelope(content)), oai.Limits{}); !errors.Is(err, oai.ErrCut) {
			t.Errorf("%s: got %v", content, err)
		}
	}
}

func TestOtherDocumentsAreNamed(t *testing.T) {
	for body, want := range map[string]string{
		" \n":                                 "empty",
		"<html><title>Sign\n in</title>":      `titled "Sign in"`,
		`{"error": 1}`:                        "JSON",
		"<?xml version='1.0'?><ead/>":         "<ead>",
		"<Repository><name/></Repository>":    "<Repository>",
		"isci,title\nc1,<OAI-PMH in a title>": "not XML",
	} {
		if _, err := oai.ParseResponse([]byte(body), oai.Limits{}); !errors.Is(err, oai.ErrNotOAI) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", body, err, want)
		}
	}
}

func TestNoRecordsMatchYieldsToAnythingElse(t *testing.T) {
	const none = `<error code="noRecordsMatch"/>`
	same(t, parse(t, inEnvelope(none)).Err().Error(), "noRecordsMatch")
	same(t, parse(t, inEnvelope(none+"<error code='BADARGUMENT'>bad\n date</error>")).Err().Error(), "badArgument: bad date")
	same(t, parse(t, inEnvelope(none+"<ListRecords>"+recordOf("a", "")+"</ListRecords>")).Err(), nil)
}

func TestBrokenDescriptionsCostNothingElse(t *testing.T) {
	identity := parse(t, inEnvelope(`<Identify><repositoryName>A & B</repositoryName><description><x><y></x></description>
		<granularity>YYYY-MM-DD</granularity><description><z xmlns="urn:z"/></description></Identify>`)).Identity
	same(t, identity, oai.Identity{Name: "A & B", Granularity: oai.Days, Descriptions: [][]byte{[]byte(`<z xmlns="urn:z"/>`)}})

	sets := parse(t, inEnvelope(`<ListSets><set><setSpec>a</setSpec><setName>A</setName><setDescription><p></setDescription></set>
		<set><setSpec>b</setSpec><setName>B</setName><set><setSpec>c</setSpec><setName>C</setName></set></ListSets>`)).Sets
	same(t, sets, []oai.Set{{Spec: "a", Name: "A"}, {Spec: "b", Name: "B"}, {Spec: "c", Name: "C"}})
}

func TestStaticRepositoryKeepsFormatsApart(t *testing.T) {
	response := parse(t, `<Repository><Identify><repositoryName>Small</repositoryName></Identify>
		<ListMetadataFormats><metadataFormat><metadataPrefix>x</metadataPrefix><schema>s</schema><metadataNamespace>n</metadataNamespace></metadataFormat></ListMetadataFormats>
		<ListRecords metadataPrefix="x">`+recordOf("a", titled(""))+recordOf("b", titled("<i>"))+`</ListRecords>
		<ListRecords metadataPrefix="y">`+recordOf("c", titled(""))+`</ListRecords></Repository>`)
	same(t, response.Static, true)
	same(t, response.Formats, []oai.Format{{Prefix: "x", Schema: "s", Namespace: "n"}})
	same(t, []string{response.Identity.Name, outcomes(response.RecordsIn("x")), outcomes(response.RecordsIn("y"))}, []string{"Small", "a b!", "c"})
}
