package oai

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"mime"
	"net/http"
	"regexp"
	"strings"
)

// judge decides whether an exchange answered a request with the given verb.
// failure is what went wrong in transit, if anything did. With both results
// set, the response is what came before a cut.
func (c *Client) judge(ctx context.Context, exchange *Exchange, failure *RequestError, verb string) (*Response, *RequestError) {
	if exchange == nil {
		return nil, failure
	}
	status := exchange.Status
	_, params, _ := mime.ParseMediaType(exchange.Header.Get("Content-Type"))
	response, err := parseResponse(ctx, exchange.Body, params["charset"], c.Limits.orDefaults())
	if response != nil {
		response.settleDate(exchange.Header.Get("Date"))
	}
	if err == nil {
		err = response.answers(verb)
	}
	// A whole document outranks a wrong Content-Length and most statuses.
	if err == nil && believable(response, status) {
		return response, nil
	}

	fail := func(kind Failure, cause error) *RequestError {
		return &RequestError{Status: status, Failure: kind, Cause: cause}
	}
	_, tooLarge := errors.AsType[*LimitError](err)
	switch {
	case response == nil && isBotWall(exchange):
		return nil, fail(Refused, fmt.Errorf("HTTP %d: a bot wall asks for a browser; ask the repository's administrator to exempt its OAI-PMH address", status))
	case status >= http.StatusMultipleChoices:
		kind, advice := c.meaningOf(status)
		return nil, fail(kind, fmt.Errorf("HTTP %s%s", strings.TrimSpace(fmt.Sprint(status, " ", http.StatusText(status))), advice))
	case tooLarge:
		return nil, fail(TooLarge, err)
	case errors.Is(err, ErrStatic):
		return nil, fail(Rejected, err)
	case errors.Is(err, ErrCut) && failure != nil:
		return response, fail(NoAnswer, fmt.Errorf("%w: %w", ErrCut, failure.Cause))
	case errors.Is(err, ErrCut):
		return response, fail(NoAnswer, err)
	case failure != nil:
		return nil, failure
	case errors.Is(err, ErrNotOAI) && exchange.Redirected:
		err = fmt.Errorf("after a redirect to %s: %w", exchange.URL, err)
	case errors.Is(err, ErrNotOAI) && !c.answered.Load():
		err = fmt.Errorf("%w; check that this is the OAI-PMH base URL", err)
	}
	return nil, fail(NoAnswer, err)
}

// believable reports whether a whole OAI-PMH response is to be taken at its word.
// Invenio sends errors under 422 and WordPress plug-ins send records under 404.
// But a server in trouble that finds no records has proved nothing.
func believable(response *Response, status int) bool {
	switch {
	case status == http.StatusTooManyRequests || status == http.StatusRequestEntityTooLarge:
		return false
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return response.Err() != nil
	case status < http.StatusInternalServerError:
		return true
	}
	return status == http.StatusInternalServerError && errors.Is(response.Err(), BadResumptionToken)
}

// answers reports why the response is no answer to the verb, if it is not.
func (r *Response) answers(verb string) error {
	if failure, ok := errors.AsType[*Error](r.Err()); ok {
		if _, known := knownCode(string(failure.Code)); !known {
			return fmt.Errorf("the repository reports an error of its own: %w", failure)
		}
		return nil
	}
	switch {
	case verb == "" || verb == r.Verb:
		return nil
	case r.Static:
		return ErrStatic
	}
	return fmt.Errorf("the response is to %s, not %s", r.Verb, verb)
}

func (c *Client) meaningOf(status int) (kind Failure, advice string) {
	switch status {
	case http.StatusUnauthorized:
		return Refused, ": the repository wants a user name and password or a key, or did not accept those given"
	case http.StatusForbidden, http.StatusUnavailableForLegalReasons:
		return Refused, ": the repository refuses this harvester; ask its administrator for access"
	case http.StatusProxyAuthRequired:
		return Refused, ": put the proxy's user name and password in HTTP_PROXY and HTTPS_PROXY"
	case http.StatusRequestEntityTooLarge:
		return TooLarge, ": the repository will not send so much at once"
	case http.StatusRequestTimeout, http.StatusTooEarly:
		return NoAnswer, ""
	case http.StatusTooManyRequests:
		return NoAnswer, ": set a delay between requests"
	case http.StatusNotFound, http.StatusGone:
		if c.answered.Load() {
			return NoAnswer, "" // as Tomcat says while an application restarts
		}
		return Rejected, ": check that this is the OAI-PMH base URL"
	}
	if status >= http.StatusInternalServerError {
		return NoAnswer, ""
	}
	return Rejected, ""
}

// botWallSigns are in the challenge pages of Cloudflare, Anubis, Imperva,
// DataDome, AWS and their like, which come under any status, 200 included.
var botWallSigns = regexp.MustCompile(`(?i)cf[-_]chl|<title>\s*(just a moment|attention required|ddos-guard|[^<]*captcha)|` +
	`anubis_challenge|within\.website/x|you(.|&#39;)re not a (ro)?bot|_incapsula_resource|captcha-delivery|awswaf|` +
	`checking your browser|verify(ing)? (that )?you are (a )?human|enable javascript and cookies`)

func isBotWall(exchange *Exchange) bool {
	return exchange.Header.Get("Cf-Mitigated") != "" || exchange.Header.Get("X-Amzn-Waf-Action") != "" ||
		botWallSigns.Match(exchange.Body[:min(len(exchange.Body), 32<<10)])
}

var (
	htmlTitle = regexp.MustCompile(`(?is)<title[^>]*>([^<]*)`)
	htmlSigns = regexp.MustCompile(`(?i)<(!doctype html|html|body|br|h1)\b`)
	firstTag  = regexp.MustCompile(`<(\pL[\pL\d:._-]{0,60})`)
)

// notOAI says what came instead of a response.
func notOAI(body []byte) error {
	body = bytes.TrimSpace(body[:min(len(body), 32<<10)])
	title, tag := htmlTitle.FindSubmatch(body), firstTag.FindSubmatch(body)
	switch isHTML := htmlSigns.Match(body); {
	case len(body) == 0:
		return fmt.Errorf("%w: it is empty", ErrNotOAI)
	case isHTML && title != nil:
		return fmt.Errorf("%w: it is a web page titled %.80q", ErrNotOAI, strings.Join(strings.Fields(html.UnescapeString(string(title[1]))), " "))
	case isHTML:
		return fmt.Errorf("%w: it is a web page", ErrNotOAI)
	case body[0] == '<' && tag != nil:
		return fmt.Errorf("%w: it is XML with the root <%s>", ErrNotOAI, tag[1])
	case body[0] == '{' || body[0] == '[':
		return fmt.Errorf("%w: it looks like JSON", ErrNotOAI)
	}
	return fmt.Errorf("%w: it is not XML", ErrNotOAI)
}
