package qa

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/store"
)

// AuditOptions are the choices for [Audit].
type AuditOptions struct {
	Selection
	Subject string    // by default the chosen sources, or the catalog's name
	Notes   []string  // passed on to the report
	Extra   []Finding // about endpoints and files, and so in no record
	// Each, if set, is given every finding as it is met. The report keeps only examples.
	Each func(Finding) error
}

// Audit applies the rules between records and sums up all findings, in time that
// is linear in the records and their links. Give it the reader of a snapshot.
func Audit(ctx context.Context, r *store.Reader, options AuditOptions) (*Report, error) {
	x, err := newExaminer(ctx, r, options.Selection)
	if err != nil {
		return nil, err
	}
	settings, err := r.Settings(ctx)
	if err != nil {
		return nil, err
	}
	t := newTally(x, options.Each)
	t.report.Subject = cmp.Or(options.Subject, strings.Join(options.Sources, ", "), settings.Name, "Union catalog")
	t.report.Generated, t.report.Notes, t.report.Ignored = r.Now().Truncate(time.Second), options.Notes, options.Ignore
	if err := t.findings(slices.DeleteFunc(slices.Clone(options.Extra), x.ignores)); err != nil {
		return nil, err
	}
	for e, err := range x.records(ctx, 0) {
		if err == nil {
			err = t.record(e)
		}
		if err != nil {
			return nil, err
		}
	}
	return t.finish(), nil
}

// A tally is a report in the making.
type tally struct {
	report  *Report
	rules   map[string]*RuleSummary
	sources map[string]*SourceSummary
	each    func(Finding) error
}

func newTally(x *examiner, each func(Finding) error) *tally {
	t := &tally{
		report: &Report{Sources: []*SourceSummary{}}, each: each,
		rules: map[string]*RuleSummary{}, sources: map[string]*SourceSummary{},
	}
	for _, source := range x.chosen {
		summary := &SourceSummary{Name: source.Name, Summary: Summary{Compared: x.latestRuns[source.ID] != 0}}
		t.sources[source.Name], t.report.Sources = summary, append(t.report.Sources, summary)
		t.report.Compared = t.report.Compared || summary.Compared
	}
	return t
}

// count changes the report's figures and the source's alike.
func (t *tally) count(source string, change func(*Summary)) {
	change(&t.report.Summary)
	if summary := t.sources[source]; summary != nil {
		change(&summary.Summary)
	}
}

func (t *tally) rule(f Finding) *RuleSummary {
	summary := t.rules[f.Rule]
	if summary == nil {
		rule, known := Lookup(f.Rule)
		if !known { // stored by another version
			rule = Rule{Name: f.Rule, Severity: f.Severity}
		}
		summary = &RuleSummary{Rule: rule, ByProperty: map[string]int{}, BySource: map[string]int{}}
		t.rules[f.Rule] = summary
	}
	return summary
}

func (t *tally) record(e *Examined) error {
	t.count(e.Record.Source, func(s *Summary) { s.addRecord(e) })
	for _, f := range e.Mended {
		rule := t.rule(f)
		rule.Mended++
		rule.MendedExamples = sample(rule.MendedExamples, f)
	}
	return t.findings(e.Findings)
}

func (s *Summary) addRecord(e *Examined) {
	if s.Mended += len(e.Mended); !e.Live() {
		return
	}
	s.Records++
	s.ByWorst.add(worstOf(e.Findings))
	if !isDescribed(e.Record) {
		return
	}
	if s.described++; s.having == nil {
		s.having = make([]int, len(properties))
	}
	for _, p := range properties {
		if e.Record.Description.Has(p) {
			s.having[p]++
		}
	}
}

func (t *tally) findings(findings []Finding) error {
	for _, f := range findings {
		t.count(f.Source, func(s *Summary) {
			if s.Occurrences.add(f.Severity); f.New {
				s.New++
			}
		})
		t.rule(f).add(f)
		if t.each != nil {
			if err := t.each(f); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *RuleSummary) add(f Finding) {
	if r.Occurrences++; f.New {
		r.New++
	}
	if f.RecordID != 0 && f.RecordID != r.lastRecordID {
		r.Records, r.lastRecordID = r.Records+1, f.RecordID
	}
	if f.Property != "" {
		r.ByProperty[f.Property]++
	}
	if f.Source != "" {
		r.BySource[f.Source]++
	}
	r.Examples = sample(r.Examples, f)
}

func (t *tally) finish() *Report {
	report := t.report
	report.Rules = slices.AppendSeq([]*RuleSummary{}, maps.Values(t.rules))
	slices.SortFunc(report.Rules, func(a, b *RuleSummary) int {
		return cmp.Or(cmp.Compare(rank(a.Severity), rank(b.Severity)), cmp.Compare(b.Records, a.Records), cmp.Compare(a.Name, b.Name))
	})
	for _, rule := range report.Rules {
		rule.Examples = repeatsLast(rule.Examples)
	}
	report.finish()
	for _, source := range report.Sources {
		source.finish()
	}
	return report
}

func (s *Summary) finish() {
	s.Clean = s.Records - s.ByWorst.Total()
	s.Completeness = map[dccap.Property]float64{}
	for _, p := range properties {
		if s.Completeness[p] = 0; s.described > 0 {
			s.Completeness[p] = float64(s.having[p]) / float64(s.described)
		}
	}
}
