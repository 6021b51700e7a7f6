package oai

import "fmt"

// An ErrorCode is one of the protocol's error conditions. It is an error itself,
// so that it can be the target of [errors.Is] and a [Repository] can return it bare.
type ErrorCode string

// The eight error conditions.
const (
	BadArgument             ErrorCode = "badArgument"
	BadResumptionToken      ErrorCode = "badResumptionToken"
	BadVerb                 ErrorCode = "badVerb"
	CannotDisseminateFormat ErrorCode = "cannotDisseminateFormat"
	IDDoesNotExist          ErrorCode = "idDoesNotExist"
	NoMetadataFormats       ErrorCode = "noMetadataFormats"
	NoRecordsMatch          ErrorCode = "noRecordsMatch"
	NoSetHierarchy          ErrorCode = "noSetHierarchy"
)

func (c ErrorCode) Error() string { return string(c) }

// An Error is a protocol error, as a response's error element carries it.
type Error struct {
	Code    ErrorCode
	Message string
}

func (e *Error) Error() string {
	if e.Message == "" {
		return string(e.Code)
	}
	return string(e.Code) + ": " + e.Message
}

// Unwrap returns the error's code.
func (e *Error) Unwrap() error { return e.Code }

func protocolErrorf(code ErrorCode, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}
