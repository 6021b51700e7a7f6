package oai

import (
	"errors"
	"fmt"
	"time"
)

// Causes that [errors.Is] finds in a client's errors and in a record's Broken.
var (
	ErrNotOAI         = errors.New("not an OAI-PMH response")
	ErrStatic         = errors.New("this is a static repository, which is one file and takes no requests")
	ErrCut            = errors.New("the response is cut short")
	ErrIncomplete     = errors.New("the list is incomplete")
	ErrNoIdentifier   = errors.New("the record has no identifier")
	ErrPrivateAddress = errors.New("not a public address")
)

// A Failure sorts failed requests by what can be done about them.
type Failure uint8

// The kinds of failure. Only NoAnswer is retried.
const (
	// NoAnswer may pass: no connection, silence, a 5xx status, or a body that
	// is cut short or is no OAI-PMH response.
	NoAnswer Failure = iota
	// Refused needs a person: 401, 403, a bot wall, a bad certificate, a
	// private address.
	Refused
	// TooLarge may yield to a smaller request: 413, or a [*LimitError].
	TooLarge
	// Rejected is a request that is wrong: an unusable URL, a redirect that
	// leads nowhere, any other 4xx status without an OAI-PMH error.
	Rejected
)

func (f Failure) String() string {
	switch f {
	case NoAnswer:
		return "no answer"
	case Refused:
		return "refused"
	case TooLarge:
		return "too large"
	case Rejected:
		return "rejected"
	}
	return fmt.Sprintf("Failure(%d)", uint8(f))
}

// A RequestError is a request that got no OAI-PMH response.
type RequestError struct {
	URL      string // without secrets
	Status   int    // 0 if no HTTP response came
	Failure  Failure
	Attempts int
	Cause    error
}

func (e *RequestError) Error() string {
	if e.Attempts > 1 {
		return fmt.Sprintf("%s: %v (tried %d times)", e.URL, e.Cause, e.Attempts)
	}
	return fmt.Sprintf("%s: %v", e.URL, e.Cause)
}

// Unwrap returns the cause.
func (e *RequestError) Unwrap() error { return e.Cause }

// A WaitError is a Retry-After that the client would not wait out.
type WaitError struct {
	URL    string // without secrets
	Status int
	Until  time.Time // by our clock
}

func (e *WaitError) Error() string {
	return fmt.Sprintf("%s: HTTP %d: the repository asks not to be called again before %s", e.URL, e.Status, Seconds.Format(e.Until))
}
