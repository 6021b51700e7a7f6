package qa

import (
	"fmt"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

var inputErrorResponse = define(ScopeInput, Rule{
	Name: "input-error-response", Severity: store.Warning, Clause: "OAI-PMH 2.0, 3.6",
	Summary: "A saved response holds a protocol error in place of what was asked for.",
	Remedy:  "Correct the request as the error says, and save the response again.",
})

// JudgeSaved says what a saved response without collections is, or "" if body is not such a one.
func JudgeSaved(body []byte) (what string, findings []store.Finding) {
	a, _, err := decodeAnswer(body)
	switch {
	case err != nil:
	case len(a.Errors) > 0:
		what = fmt.Sprintf("the error %.40s", a.Errors[0].Code)
		if !a.hasError(oai.NoRecordsMatch, oai.NoSetHierarchy) { // those two only say that a list is empty
			findings = append(findings, inputErrorResponse.findingf("", "", "The repository answered with %s; correct the request and save the response again.", what))
		}
	case a.holds("Identify"):
		what = "an answer to Identify"
	case a.holds("ListMetadataFormats"), a.holds("ListIdentifiers"):
		what = "an answer to " + a.List.XMLName.Local
	}
	return what, findings
}
