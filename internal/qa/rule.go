package qa

import (
	"fmt"
	"slices"

	"github.com/sheaf-isci/sheaf/store"
)

// A Rule is one thing that can be wrong. Its name never changes.
type Rule struct {
	Name     string         `json:"rule"`
	Severity store.Severity `json:"severity"`
	Scope    Scope          `json:"-"`
	Summary  string         `json:"summary"` // when the rule applies, as a sentence
	Clause   string         `json:"clause"`  // where a standard asks for it
	Remedy   string         `json:"remedy"`
}

// HasHistory reports whether the rule's findings are stored, so that new and mended ones can be told.
func (r Rule) HasHistory() bool { return r.Scope != ScopeCatalog }

// A Scope is what a rule looks at. Its value is a heading for people.
type Scope string

// The scopes.
const (
	ScopeIdentifier  Scope = "Identifiers"
	ScopeDescription Scope = "Descriptions"
	ScopeInput       Scope = "Reading records and files"
	ScopeCatalog     Scope = "Between records"
	ScopeProtocol    Scope = "The protocol"
)

var rules []*Rule

// define lists a rule, so that none can exist that reports and docs do not know.
func define(scope Scope, rule Rule) *Rule {
	rule.Scope = scope
	rules = append(rules, &rule)
	return &rule
}

// Rules returns every rule, by scope.
func Rules() []Rule {
	var all []Rule
	for _, scope := range []Scope{ScopeIdentifier, ScopeDescription, ScopeInput, ScopeCatalog, ScopeProtocol} {
		for _, rule := range rules {
			if rule.Scope == scope {
				all = append(all, *rule)
			}
		}
	}
	return all
}

// Lookup finds a rule by its name.
func Lookup(name string) (Rule, bool) {
	i := slices.IndexFunc(rules, func(r *Rule) bool { return r.Name == name })
	if i < 0 {
		return Rule{}, false
	}
	return *rules[i], true
}

// finding returns a breach of the rule. A long value is cut short.
func (r *Rule) finding(property, value, message string) store.Finding {
	return store.Finding{Rule: r.Name, Severity: r.Severity, Property: property, Value: excerpt(value), Message: message}
}

func (r *Rule) findingf(property, value, format string, args ...any) store.Finding {
	return r.finding(property, value, fmt.Sprintf(format, args...))
}

// excerpt keeps a finding small when the value is a page of prose.
func excerpt(text string) string {
	const limit = 200 // characters
	if len(text) <= limit {
		return text
	}
	seen := 0
	for at := range text {
		if seen++; seen > limit {
			return text[:at] + "…"
		}
	}
	return text
}
