package oai

import (
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// Pages repeat their markup so much that the fastest level gains nearly all there is.
var compressors = sync.Pool{New: func() any {
	compressor, _ := gzip.NewWriterLevel(io.Discard, gzip.BestSpeed)
	return compressor
}}

// sendXML ignores write errors: they mean that the harvester has gone.
func sendXML(w http.ResponseWriter, r *http.Request, body []byte) {
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.Header().Add("Vary", "Accept-Encoding")
	if !acceptsGzip(r.Header) {
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
		_, _ = w.Write(body)
		return
	}
	w.Header().Set("Content-Encoding", "gzip")
	compressor := compressors.Get().(*gzip.Writer)
	compressor.Reset(w)
	_, _ = compressor.Write(body)
	_ = compressor.Close()
	compressor.Reset(io.Discard)
	compressors.Put(compressor)
}

// acceptsGzip reports whether a request names gzip and does not prefer identity.
func acceptsGzip(header http.Header) bool {
	weights := map[string]float64{}
	for item := range strings.SplitSeq(strings.ToLower(strings.Join(header.Values("Accept-Encoding"), ",")), ",") {
		coding, parameter, _ := strings.Cut(item, ";")
		weight := 1.0
		if q, ok := strings.CutPrefix(strings.TrimSpace(parameter), "q="); ok {
			weight, _ = strconv.ParseFloat(q, 64)
		}
		weights[strings.TrimSpace(coding)] = weight
	}
	return weights["gzip"] > 0 && weights["gzip"] >= weights["identity"]
}
