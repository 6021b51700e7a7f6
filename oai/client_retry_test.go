package oai_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
	"time"

	"github.com/sheaf-isci/sheaf/oai"
	"github.com/sheaf-isci/sheaf/oai/oaitest"
)

func TestWhatIsNoAnswerIsRetried(t *testing.T) {
	for name, fault := range map[string]oaitest.Fault{
		"500":            oaitest.Status(500),
		"503":            oaitest.Status(503),
		"429":            oaitest.Status(429),
		"404 in a list":  oaitest.Status(404),
		"web page":       oaitest.Status(200),
		"empty":          oaitest.Body(""),
		"cut":            oaitest.CutAt("<resumptionToken"),
		"dropped":        oaitest.Drop(),
		"reset":          func(_ *oaitest.Request, p *oaitest.Reply) { p.Drop, p.Send = true, -1 },
		"no content":     func(_ *oaitest.Request, p *oaitest.Reply) { p.Answer("") },
		"another verb":   func(_ *oaitest.Request, p *oaitest.Reply) { p.Answer("<Identify/>") },
		"invented error": oaitest.Fail("databaseDown"),
		"nothing found by a failing server": func(_ *oaitest.Request, p *oaitest.Reply) {
			p.Fail("noRecordsMatch")
			p.Status = 500
		},
	} {
		t.Run(name, func(t *testing.T) {
			repository, client := scripted(t, oaitest.Holding(oaitest.ID(3), oaitest.Times(2, fault)))
			requireAll(t, client)

			repository.Script(oaitest.Holding(oaitest.ID(3), fault))
			_, err := listed(t, client, dublinCore)
			requireFailure(t, err, oai.NoAnswer, "tried 3 times")
		})
	}
}

func TestBackOffDoubles(t *testing.T) {
	_, client := scripted(t, oaitest.Status(502))
	var retries []oai.Retry
	client.Retries, client.OnRetry = 3, func(r oai.Retry) { retries = append(retries, r) }
	same(t, requireFailure(t, identifyError(t, client), oai.NoAnswer, "HTTP 502").Status, 502)
	same(t, len(retries), 3)
	for i, retry := range retries {
		if least := time.Millisecond << i; retry.Attempt != i+1 || retry.Wait < least || retry.Wait > least*5/4 {
			t.Errorf("retry %d: %+v", i, retry)
		}
	}
}

func TestACutPageGivesItsWholeRecordsAndNoToken(t *testing.T) {
	_, client := scripted(t, oaitest.CutAt("Collection 2"))
	page, err := client.RecordsPage(t.Context(), dublinCore, oai.Seconds, "")
	if !errors.Is(err, oai.ErrCut) || outcomes(page.Records) != oaitest.ID(1) || page.HasToken {
		t.Errorf("got %+v, %v", page, err)
	}
}

func TestRetryAfterInBothForms(t *testing.T) {
	for value, want := range map[string]time.Duration{"90": 90 * time.Second, "Sat, 01 Jan 2000 00:02:00 GMT": 2 * time.Minute} {
		_, client := scripted(t, oaitest.RetryAfter(429, value), func(_ *oaitest.Request, p *oaitest.Reply) {
			p.Header.Set("Date", "Sat, 01 Jan 2000 00:00:00 GMT") // a clock that is years out
		})
		ctx, cancel := context.WithCancel(t.Context())
		var got time.Duration
		client.OnRetry = func(r oai.Retry) { got = r.Wait; cancel() }
		if _, err := client.Identify(ctx); !errors.Is(err, context.Canceled) || got != want {
			t.Errorf("%s: waited %v, then %v", value, got, err)
		}
		cancel()
	}
}

func TestRetryAfterIsWaitedOutAndIsNoFailure(t *testing.T) {
	repository, client := scripted(t, oaitest.Times(2, oaitest.RetryAfter(503, "0.03")))
	client.Retries = 0
	requireAll(t, client)
	if requests := repository.Requests(); requests[1].At.Sub(requests[0].At) < 30*time.Millisecond {
		t.Error("asked again too soon")
	}
}

func TestWaitingHasAnEnd(t *testing.T) {
	for _, c := range []struct {
		value    string
		maxWait  time.Duration
		requests int
	}{{"7200", 0, 1}, {"1e30", 0, 1}, {"1", -1, 1}, {"0.01", 25 * time.Millisecond, 3}, {"0.001", 0, 9}} {
		repository, client := scripted(t, oaitest.RetryAfter(503, c.value))
		client.MaxWait = c.maxWait
		began := time.Now()
		wait, ok := errors.AsType[*oai.WaitError](identifyError(t, client))
		if got := len(repository.Requests()); !ok || !wait.Until.After(began) || got != c.requests {
			t.Errorf("%+v: got %v after %d requests", c, wait, got)
		}
	}
}

func TestRetryAfterOnASuccessIsIgnored(t *testing.T) {
	_, client := scripted(t, func(_ *oaitest.Request, p *oaitest.Reply) { p.Header.Set("Retry-After", "7200") })
	requireAll(t, client)
}

func TestSilenceTimesOut(t *testing.T) {
	for _, send := range []int{-1, 200} {
		_, client := scripted(t, func(_ *oaitest.Request, p *oaitest.Reply) { p.Stall, p.Send = true, send })
		client.Retries, client.Timeout = 0, 30*time.Millisecond
		if err := requireFailure(t, identifyError(t, client), oai.NoAnswer, "silent for 30ms").Cause; !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("%v is not a deadline", err)
		}
	}
}

func TestASlowResponseIsNoSilence(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		for range 40 {
			_, _ = io.WriteString(w, "\n")
			_ = http.NewResponseController(w).Flush()
			time.Sleep(25 * time.Millisecond)
		}
		_, _ = io.WriteString(w, "<OAI-PMH><Identify/></OAI-PMH>")
	}))
	defer server.Close()
	same(t, identifyError(t, &oai.Client{BaseURL: server.URL, Timeout: 750 * time.Millisecond}), nil)
}

func TestRefusalsAreNotRetried(t *testing.T) {
	wall := func(status int, body string) oaitest.Fault {
		return func(_ *oaitest.Request, p *oaitest.Reply) { p.Status, p.Body = status, []byte(body) }
	}
	for _, c := range []struct {
		fault   oaitest.Fault
		kind    oai.Failure
		mention string
	}{
		{oaitest.Status(401), oai.Refused, "HTTP 401"},
		{oaitest.RetryAfter(403, "1"), oai.Refused, "HTTP 403"},
		{wall(503, "<html><title>Just a moment...</title>"), oai.Refused, "bot wall"},
		{wall(200, `<html><script id="anubis_challenge">`), oai.Refused, "bot wall"},
		{oaitest.Status(404), oai.Rejected, "base URL"},
		{oaitest.Status(413), oai.TooLarge, "HTTP 413"},
	} {
		repository, client := scripted(t, c.fault)
		requireFailure(t, identifyError(t, client), c.kind, c.mention)
		same(t, len(repository.Requests()), 1)
	}
}

func TestARecordAboutBotWallsIsNotOne(t *testing.T) {
	_, client := scripted(t, oaitest.Replace("A sample.", "Checking your browser"), oaitest.Once(oaitest.CutAt("</ListRecords>")))
	requireAll(t, client)
}

func TestTheBodyDecidesUnder4xx(t *testing.T) {
	for _, status := range []int{400, 404, 422} {
		_, client := scripted(t, func(_ *oaitest.Request, p *oaitest.Reply) { p.Status = status })
		requireAll(t, client)
		if _, err := listed(t, client, oai.Query{Prefix: "other"}); !errors.Is(err, oai.CannotDisseminateFormat) {
			t.Errorf("%d: got %v", status, err)
		}
	}
}

func TestGateAndDelay(t *testing.T) {
	repository, client := scripted(t, oaitest.Once(oaitest.Status(500)))
	held, passes := false, 0
	client.Delay = 10 * time.Millisecond
	client.OnRetry = func(oai.Retry) { same(t, held, false) }
	client.Gate = func(_ context.Context, host string) (func(), error) {
		same(t, "http://"+host+"/oai", repository.URL)
		held, passes = true, passes+1
		return func() { held = false }, nil
	}
	requireAll(t, client)
	requests := repository.Requests()
	same(t, passes, len(requests))
	for i := 1; i < len(requests); i++ {
		if gap := requests[i].At.Sub(requests[i-1].At); gap < client.Delay {
			t.Errorf("request %d came after %v", i, gap)
		}
	}
}
