package harvest

import (
	"context"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/store"
)

// Client returns a client for a source, with its credentials, its bounds and its own cookies.
func (h *Harvester) Client(ctx context.Context, source *store.Source) (*oai.Client, error) {
	settings, err := h.db.Settings(ctx)
	if err != nil {
		return nil, err
	}
	o := h.options
	client := &oai.Client{
		BaseURL: source.URL, UserAgent: o.UserAgent, From: settings.AdminEmail, PublicOnly: source.FromSite && !o.AllowPrivate,
		Retries: o.Retries, RetryWait: o.RetryWait, Timeout: o.Timeout, MaxWait: o.MaxWait, Delay: source.Delay, Limits: o.Limits,
		Gate: h.hosts.enter,
	}
	if o.MaxWait == 0 {
		client.MaxWait = -1
	}
	if source.Keys != "" {
		separator := "?"
		if strings.Contains(source.URL, "?") {
			separator = "&"
		}
		client.BaseURL += separator + source.Keys
	}
	if client.Header, err = secretHeaders(source); err == nil && source.CAFile != "" {
		client.RootCAs, err = trustAlso(source.CAFile)
	}
	return client, err
}

// variable is how a secret names an environment variable, which is read at each run.
var variable = regexp.MustCompile(`\$\{\w+\}`)

func secretHeaders(source *store.Source) (http.Header, error) {
	var unset error
	expand := func(text string) string {
		return variable.ReplaceAllStringFunc(text, func(reference string) string {
			name := strings.Trim(reference, "${}")
			value := strings.TrimSpace(os.Getenv(name))
			if value == "" {
				unset = fmt.Errorf("the source's credentials need the environment variable %s: set it for the harvester", name)
			}
			return value
		})
	}
	header := http.Header{}
	if source.User != "" {
		header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(expand(source.User))))
	}
	for _, line := range source.Headers {
		name, value, _ := strings.Cut(line, ":")
		header.Add(strings.TrimSpace(name), expand(strings.TrimSpace(value)))
	}
	return header, unset
}

func trustAlso(caFile string) (*x509.CertPool, error) {
	certificates, err := os.ReadFile(caFile)
	if err != nil {
		return nil, fmt.Errorf("the CA file cannot be read: %w", err)
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	if !pool.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("the CA file %s holds no certificate: it must be PEM, with a line -----BEGIN CERTIFICATE-----", caFile)
	}
	return pool, nil
}

// hostGates allows one request at a time to each host and port.
type hostGates struct {
	gates sync.Map // of chan struct{} by host
}

func (g *hostGates) enter(ctx context.Context, host string) (leave func(), err error) {
	stored, _ := g.gates.LoadOrStore(host, make(chan struct{}, 1))
	gate := stored.(chan struct{})
	select {
	case gate <- struct{}{}:
		return func() { <-gate }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (r *run) noteRetry(retry oai.Retry) {
	r.account.Retries++
	r.log.Warn("asking again", "url", retry.URL, "cause", retry.Cause, "wait", retry.Wait.Round(time.Millisecond))
}

// noteURL keeps the address of the latest request that failed.
func (r *run) noteURL(err error) {
	if failure, ok := errors.AsType[*oai.RequestError](err); ok {
		r.account.FailingURL = failure.URL
	} else if wait, ok := errors.AsType[*oai.WaitError](err); ok {
		r.account.FailingURL = wait.URL
	}
}

// isFault tells a source's failure to answer one request, which another might get round, from
// what ends a run: a refusal, a ban, a stop, or trouble of our own.
func isFault(err error) bool {
	if failure, ok := errors.AsType[*oai.RequestError](err); ok {
		return failure.Failure != oai.Refused
	}
	return isProtocolError(err)
}

// unreachable reports whether a server did not answer at all, or fell silent.
func unreachable(err error) bool {
	return failureOf(err).Status == 0 || errors.Is(err, os.ErrDeadlineExceeded)
}

func isProtocolError(err error) bool {
	_, failed := errors.AsType[*oai.RequestError](err)
	_, ok := errors.AsType[*oai.Error](err)
	return ok && !failed
}

// failureOf returns the failed request behind err, or else one of no kind and with status -1.
func failureOf(err error) *oai.RequestError {
	if failure, ok := errors.AsType[*oai.RequestError](err); ok {
		return failure
	}
	return &oai.RequestError{Status: -1}
}
