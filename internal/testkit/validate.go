package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A Schema is an XML schema's namespace and the place of its file.
type Schema struct{ Namespace, Location string }

const openArchives = "http://www.openarchives.org/OAI/2.0/"

// The schemas of what Sheaf writes. A static repository's replaces the protocol's,
// and oai_dc and DCCAP define the same Dublin Core elements, so each pair excludes the other.
var (
	ProtocolSchema = Schema{openArchives, openArchives + "OAI-PMH.xsd"}
	StaticSchema   = Schema{openArchives + "static-repository", openArchives + "static-repository.xsd"}
	SimpleDCSchema = Schema{openArchives + "oai_dc/", openArchives + "oai_dc.xsd"}
	DCCAPSchema    = Schema{"urn:sheaf:dccap:1", filepath.Join(Root(), "schemas", "dccap.xsd")}
	MARCSchema     = Schema{"http://www.loc.gov/MARC21/slim", "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"}
)

var containerSchemas = []Schema{
	{openArchives + "oai-identifier", openArchives + "oai-identifier.xsd"},
	{openArchives + "provenance", openArchives + "provenance.xsd"},
	{openArchives + "friends/", openArchives + "friends.xsd"},
}

// Validate checks the structure of documents by our own grammar, which needs nothing
// from the machine. Where the official schemas are at hand, xmllint checks the
// documents too, against the given ones and those of the protocol's containers.
func Validate(t testing.TB, schemas []Schema, documents ...[]byte) {
	t.Helper()
	for _, document := range documents {
		if err := checkStructure(document); err != nil {
			t.Errorf("%v, in\n%.1000s", err, document)
			return
		}
	}
	catalog, found := findReference("xsd", "catalog.xml")
	if !found {
		t.Log("checked without the official schemas; SHEAF_REFERENCE names their folder")
	} else if err := checkSchemas(t, catalog, schemas, documents...); err != nil {
		t.Error(err)
	}
}

func checkSchemas(t testing.TB, catalog string, schemas []Schema, documents ...[]byte) error {
	t.Helper()
	xmllint, folder := Program(t, "xmllint", "libxml2-utils"), t.TempDir()
	write := func(name string, content []byte) string {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	all := []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:all">`)
	for _, schema := range append(schemas[:len(schemas):len(schemas)], containerSchemas...) {
		all = fmt.Appendf(all, `<import namespace="%s" schemaLocation="%s"/>`, schema.Namespace, strings.ReplaceAll(schema.Location, " ", "%20"))
	}
	command := exec.CommandContext(t.Context(), xmllint, "--nonet", "--noout", "--schema", write("all.xsd", append(all, "</schema>"...)))
	for n, document := range documents {
		command.Args = append(command.Args, write(fmt.Sprint(n, ".xml"), document))
	}
	command.Dir, command.Env = folder, append(os.Environ(), "XML_CATALOG_FILES="+catalog)
	if output, err := command.CombinedOutput(); err != nil {
		var complaints []string
		for line := range strings.Lines(string(output)) {
			if !strings.HasSuffix(line, " validates\n") {
				complaints = append(complaints, line)
			}
		}
		return fmt.Errorf("xmllint: %w\n%.3000s", err, strings.Join(complaints, ""))
	}
	return nil
}
