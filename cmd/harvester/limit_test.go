package main

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/sheaf-isci/sheaf/oai/oaitest"
)

func TestARecordPastALimitCostsNoOther(t *testing.T) {
	t.Parallel()
	repo := oaitest.New(t, oaitest.Options{Records: 3})
	repo.Put(
		oaitest.Record{Identifier: oaitest.ID(1), Metadata: oaitest.DC("[SE-L]large", strings.Repeat("x", 2<<20))},
		oaitest.Record{Identifier: oaitest.ID(2), Metadata: strings.Repeat("<a>", 50_000) + strings.Repeat("</a>", 50_000)},
	)
	centre := newCentre(t, repo).WithMemory(384)
	centre.Fail("run --max-record 1", "partial", "added=1", "quarantined=2")
	centre.Fail("report --fail-on error", "limit of 1 MiB a record", "limit of 256 levels")
}

func TestAResponseIsLimitedAsItIsUnpacked(t *testing.T) {
	t.Parallel()
	var mebibyte bytes.Buffer
	packer := gzip.NewWriter(&mebibyte)
	if _, err := packer.Write(bytes.Repeat([]byte("<a/>"), 1<<18)); err != nil || packer.Close() != nil {
		t.Fatal("cannot pack the response")
	}
	repo := oaitest.New(t, oaitest.Options{Records: 1})
	repo.Script(func(_ *oaitest.Request, reply *oaitest.Reply) {
		reply.Header.Set("Content-Encoding", "gzip")
		reply.Body = bytes.Repeat(mebibyte.Bytes(), 1024) // gzip's members follow one another
	})
	newCentre(t, repo).WithMemory(384).Fail("run --max-response 8", "limit of 8 MiB a response")
}
