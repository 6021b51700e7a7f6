package dccaptest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/internal/testkit"
)

// StandIns returns an XML catalog of our small substitutes for the schemas that dccap.xsd imports.
func StandIns() string {
	return filepath.Join(testkit.Root(), "internal", "dccaptest", "testdata", "catalog.xml")
}

// Official returns an XML catalog of the official schemas, or skips the test.
func Official(t testing.TB) string {
	t.Helper()
	return testkit.Reference(t, "xsd", "catalog.xml")
}

// Validate returns xmllint's complaints about the documents, or "" if all are valid.
func Validate(t testing.TB, catalog, schema string, documents ...[]byte) string {
	t.Helper()
	folder := t.TempDir()
	arguments := []string{"--nonet", "--noout", "--schema", schema}
	for i, document := range documents {
		path := filepath.Join(folder, fmt.Sprintf("%d.xml", i))
		if err := os.WriteFile(path, document, 0o600); err != nil {
			t.Fatal(err)
		}
		arguments = append(arguments, path)
	}
	xmllint := exec.Command(testkit.Program(t, "xmllint", "libxml2-utils"), arguments...)
	xmllint.Env = append(os.Environ(), "XML_CATALOG_FILES="+strings.ReplaceAll(catalog, " ", "%20"))
	output, err := xmllint.CombinedOutput()
	if err == nil {
		return ""
	}
	// Any other failure, such as a schema that does not compile, is no verdict on the documents.
	const invalidDocument = 3
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != invalidDocument {
		t.Fatalf("xmllint: %v\n%s", err, output)
	}
	var complaints strings.Builder
	for line := range strings.Lines(string(output)) {
		if !strings.HasSuffix(line, " validates\n") {
			complaints.WriteString(line)
		}
	}
	return complaints.String()
}
