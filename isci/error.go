package isci

import "fmt"

// A Fault is the kind of mistake that makes a text no identifier.
type Fault string

// The faults. An ISCI or ILII with a bad ISIL has the ISIL's fault.
const (
	ISILSyntax Fault = "isil-syntax" // characters, hyphen or lengths
	ISILPrefix Fault = "isil-prefix" // a prefix of two characters that is no country code
	ISCISyntax Fault = "isci-syntax"
	ILIISyntax Fault = "ilii-syntax"
)

// An Error says why a text is not an identifier.
type Error struct {
	Kind   Kind // what the text was read as
	Input  string
	Fault  Fault
	Reason string // what is wrong and, where that can be told, what was likely meant
}

func (e *Error) Error() string {
	return fmt.Sprintf("%q is not an %s: %s", e.Input, e.Kind, e.Reason)
}

func faultf(fault Fault, format string, args ...any) *Error {
	return &Error{Fault: fault, Reason: fmt.Sprintf(format, args...)}
}

// in completes a fault found in a part with the whole that the caller gave.
func (e *Error) in(kind Kind, input string) error {
	e.Kind, e.Input = kind, input
	return e
}
