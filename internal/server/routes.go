// Package server is the HTTP side of both programs' serve command: the routes
// that they share, limits, metrics, and a clean stop.
package server

import (
	"io"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/sheaf-isci/sheaf/schemas"
)

// Routes says what a server answers with.
type Routes struct {
	OAI  http.Handler // at /oai
	Site http.Handler // at every path that is not taken; may be nil

	Metrics    bool                   // offer /metrics
	Collectors []prometheus.Collector // shown there beside request times and the runtime's figures
}

// Handler returns the routes as one handler.
func (routes Routes) Handler() http.Handler {
	mux := http.NewServeMux()
	timed := func(_ string, h http.Handler) http.Handler { return h }
	metrics := http.NotFoundHandler()
	if routes.Metrics {
		metrics, timed = instruments(routes.Collectors)
	}
	// Harvesters are often given the base URL with a slash, and a redirect would lose a POST.
	mux.Handle("/oai", timed("oai", routes.OAI))
	mux.Handle("/oai/{$}", timed("oai", routes.OAI))
	mux.Handle("GET /schemas/", timed("schemas", http.StripPrefix("/schemas", http.HandlerFunc(serveSchema))))
	mux.HandleFunc("GET /healthz", serveHealth)
	mux.Handle("GET /metrics", metrics)
	if routes.Site != nil {
		mux.Handle("/", timed("site", routes.Site))
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		mux.ServeHTTP(w, r)
	})
}

func serveSchema(w http.ResponseWriter, r *http.Request) {
	// Left to itself, the file server would take the type from the host's MIME table.
	if r.URL.Path != "/" {
		w.Header().Set("Content-Type", "application/xml; charset=utf-8")
	}
	http.FileServerFS(schemas.FS()).ServeHTTP(w, r)
}

func serveHealth(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	_, _ = io.WriteString(w, "ok\n")
}

// instruments returns the handler of /metrics, and a wrapper that times a route for it.
func instruments(own []prometheus.Collector) (metrics http.Handler, timed func(route string, h http.Handler) http.Handler) {
	durations := prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name:    "sheaf_http_request_duration_seconds",
		Help:    "Time taken to answer HTTP requests.",
		Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10},
	}, []string{"route", "code"})
	registry := prometheus.NewRegistry()
	registry.MustRegister(durations, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	registry.MustRegister(own...)
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{}), func(route string, h http.Handler) http.Handler {
		return promhttp.InstrumentHandlerDuration(durations.MustCurryWith(prometheus.Labels{"route": route}), h)
	}
}
