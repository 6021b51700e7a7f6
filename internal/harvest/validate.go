package harvest

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/net/http/httpguts"

	"github.com/sheaf-isci/sheaf/internal/schedule"
	"github.com/sheaf-isci/sheaf/internal/table"
	"github.com/sheaf-isci/sheaf/internal/weburl"
	"github.com/sheaf-isci/sheaf/store"
)

// A FieldError says what is wrong with one setting of a source. Several are joined; see [FieldErrors].
type FieldError struct {
	Field string // "name", "url", or the name of the setting's flag
	Err   error
}

func (e *FieldError) Error() string { return e.Err.Error() }

func (e *FieldError) Unwrap() error { return e.Err }

// FieldErrors returns the faults in settings that err holds.
func FieldErrors(err error) []*FieldError {
	if joined, ok := errors.AsType[interface {
		error
		Unwrap() []error
	}](err); ok {
		var all []*FieldError
		for _, one := range joined.Unwrap() {
			all = append(all, FieldErrors(one)...)
		}
		return all
	}
	if one, ok := errors.AsType[*FieldError](err); ok {
		return []*FieldError{one}
	}
	return nil
}

func fieldErrorf(field, format string, args ...any) error {
	return &FieldError{field, fmt.Errorf(format, args...)}
}

func inField(field string, err error) error {
	if err == nil {
		return nil
	}
	return &FieldError{field, err}
}

// Validate tidies a source's settings and names all that are wrong. It makes no request.
func Validate(s *store.Source) error { return validate(s, true) }

// admit is Validate, and also refuses an address that the source would not be allowed to reach.
func (h *Harvester) admit(s *store.Source, newLocation bool) error {
	err := validate(s, newLocation)
	if host := hostOf(s.URL).Hostname(); newLocation && s.FromSite && !h.options.AllowPrivate && isPlainlyPrivate(host) {
		return errors.Join(err, fieldErrorf("url", "%s is a private address, which the site may use only if serve is given --allow-private-sources", host))
	}
	return err
}

func validate(s *store.Source, newLocation bool) error {
	s.Name, s.Prefix = strings.Join(strings.Fields(s.Name), " "), strings.TrimSpace(s.Prefix)
	s.Schedule = cmp.Or(strings.TrimSpace(s.Schedule), schedule.Default)
	_, badSchedule := schedule.Parse(s.Schedule)
	faults := []error{checkName(s.Name), inField("schedule", badSchedule), inField("encoding", table.CheckEncoding(s.Encoding)), checkPace(s)}
	if err := checkTrust(s); err != nil { // before any file is looked for
		return errors.Join(append(faults, err)...)
	}
	if newLocation {
		faults = append(faults, settleLocation(s))
	}
	return errors.Join(append(faults, checkSelection(s), checkCredentials(s), checkTrust(s))...)
}

func checkName(name string) error {
	const longest = 100
	switch {
	case name == "":
		return fieldErrorf("name", "the source needs a name, such as helsinki")
	case len(name) > longest || strings.ContainsAny(name, `/\`) || name[0] == '-' || strings.Trim(name, ".") == "" ||
		strings.ContainsFunc(name, func(r rune) bool {
			return unicode.In(r, unicode.Cc, unicode.Bidi_Control) || r == unicode.ReplacementChar
		}):
		return fieldErrorf("name", "a name is a few words, such as helsinki, with no slash, control character or leading hyphen; the URL comes after it")
	}
	return nil
}

func checkPace(s *store.Source) error {
	switch {
	case s.Delay < 0:
		return fieldErrorf("delay", "the delay cannot be negative: write one like 2s")
	case s.FullEvery != 0 && s.FullEvery < time.Second:
		return fieldErrorf("full-every", "the time between full runs must be positive: write one like 168h")
	}
	return nil
}

// checkTrust keeps a source that came from the web site away from this machine's files and environment.
func checkTrust(s *store.Source) error {
	switch {
	case !s.FromSite:
	case !weburl.HasScheme(strings.TrimSpace(s.URL)):
		return fieldErrorf("url", "the address must begin with https:// or http://; a file or folder can be added with `harvester add` only")
	case s.CAFile != "":
		return fieldErrorf("ca-file", "a CA file can be given with `harvester add` or `harvester edit` only")
	case variable.MatchString(s.User) || slices.ContainsFunc(s.Headers, variable.MatchString):
		return fieldErrorf("header", "an environment variable can be named with `harvester add` or `harvester edit` only")
	}
	return nil
}

func checkSelection(s *store.Source) error {
	var sets []string
	for _, spec := range s.Sets {
		if spec = strings.TrimSpace(spec); spec != "" {
			sets = append(sets, spec)
		}
	}
	slices.Sort(sets)
	s.Sets = slices.Compact(sets)
	switch {
	case strings.ContainsFunc(s.Prefix, unicode.IsSpace):
		return fieldErrorf("prefix", "the prefix %q has a space in it: write one like oai_dc", s.Prefix)
	case s.SetsAsCollections && s.Prefix != "":
		return fieldErrorf("prefix", "sets have no metadata format: leave out the prefix, or do not take sets as collections")
	}
	return nil
}

// checkCredentials quotes no value, as errors are shown and logged.
func checkCredentials(s *store.Source) (err error) {
	s.Headers = slices.DeleteFunc(s.Headers, func(line string) bool { return strings.TrimSpace(line) == "" })
	for i, line := range s.Headers {
		name, value, found := strings.Cut(line, ":")
		if !found || !httpguts.ValidHeaderFieldName(strings.TrimSpace(name)) || !httpguts.ValidHeaderFieldValue(strings.TrimSpace(value)) {
			return fieldErrorf("header", "header %d is not like 'X-Api-Key: value', on one line", i+1)
		}
	}
	if s.User != "" && !strings.Contains(s.User, ":") {
		return fieldErrorf("user", "the user needs a password: write name:password, or 'name:${VARIABLE}'")
	}
	if s.CAFile != "" {
		if s.CAFile, err = filepath.Abs(s.CAFile); err == nil {
			_, err = trustAlso(s.CAFile)
		}
	}
	return inField("ca-file", err)
}
