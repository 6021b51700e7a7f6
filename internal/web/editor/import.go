package editor

import (
	"io"
	"iter"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sheaf-isci/sheaf/internal/catalog"
	"github.com/sheaf-isci/sheaf/internal/intake"
	"github.com/sheaf-isci/sheaf/internal/web/page"
)

const shownProblems = 100

var (
	importTemplate = page.NewTemplate(templates, "import.html", "changes.html")
	imported       = page.NewDone("imported", "The import is done.")
)

// An importPage is a dry run. Its choices are in the URL, so that the confirmation has the very same.
type importPage struct {
	Files, Path, Action string
	Choices             url.Values
	Columns             []column
	KnownColumns        []column
	LeftOut             int // columns
	Notes               []string
	Problems            catalog.Problems
	MoreProblems        int
	Outcome             *outcome
	Refusal             string // of the confirmation
}

func (u *uploads) rehearse(v *page.Visit) error {
	one, err := u.find(v)
	if err != nil {
		return err
	}
	return one.showDryRun(v, nil)
}

func (u *uploads) confirm(v *page.Visit) error {
	one, err := u.find(v)
	if err != nil {
		return err
	}
	options := catalog.ImportOptions{AllowMassDelete: v.Field("allow-mass-delete") != ""}
	options.Basis, _ = strconv.ParseInt(v.Field("basis"), 10, 64)
	_, _, err = one.run(v, catalogOf(v), options)
	if err == nil {
		u.discard(one)
		return v.Finish("/admin/", imported)
	}
	problems, err := refusal(err)
	if err != nil {
		return err
	}
	return one.showDryRun(v, problems)
}

func (one *upload) showDryRun(v *page.Visit, refused catalog.Problems) error {
	result, reader, err := one.run(v, catalogOf(v).DryRun(), catalog.ImportOptions{AllowMassDelete: true})
	problems, err := refusal(err)
	if err != nil {
		return err
	}
	body := importPage{
		Files: one.name(), Path: v.R.URL.Path, Action: v.Here(), Choices: v.R.URL.Query(),
		Notes: reader.Notes(), LeftOut: len(reader.IgnoredColumns()),
	}
	body.listColumns(v, reader)
	body.listProblems(problems)
	if problems == nil {
		body.Outcome = outcomeOf(result)
	}
	if refused != nil {
		body.Refusal = refused[0].Message
	}
	return v.Show(importTemplate, page.Head{Title: "Check the import", Section: "/admin/import", Status: statusOf(refused)}, body)
}

func (one *upload) run(v *page.Visit, c *catalog.Catalog, options catalog.ImportOptions) (*catalog.Result, *intake.Reader, error) {
	one.mu.Lock()
	defer one.mu.Unlock()
	if one.gone {
		return nil, nil, errUploadGone
	}
	reader := intake.NewReader(intake.Options{Map: mappingOf(v), Encoding: v.Query("encoding"), Sheet: v.Query("sheet"), Series: v.Query("series") != ""})
	options.Source, options.Sync, options.Adopt = one.name(), v.Query("sync") != "", v.Query("adopt") != ""
	for line := range strings.Lines(v.Query("defaults")) {
		if key, text, _ := strings.Cut(strings.TrimSpace(line), "="); key != "" {
			item, err := intake.ParseCell(key, text)
			if err != nil {
				return nil, reader, catalog.Problems{{Cause: catalog.Invalid, Place: "Default values", Message: err.Error()}}
			}
			options.Defaults = append(options.Defaults, item)
		}
	}
	result, err := c.Import(v.Context(), one.items(reader), options)
	return result, reader, err
}

func (one *upload) items(reader *intake.Reader) iter.Seq2[intake.Item, error] {
	return func(yield func(intake.Item, error) bool) {
		for _, file := range one.files {
			for item, err := range reader.File(file.name, io.NewSectionReader(&one.spool, file.start, file.size)) {
				if !yield(item, err) {
					return
				}
			}
		}
	}
}

func (one *upload) name() string {
	if more := len(one.files) - 1; more > 0 {
		return one.files[0].name + " and " + strconv.Itoa(more) + " more"
	}
	return one.files[0].name
}

var namesFlag = regexp.MustCompile(`--(map|encoding|sheet|series)\b`)

// listProblems keeps a few of each message, since a missing column is the same fault in every row.
func (body *importPage) listProblems(problems catalog.Problems) {
	const ofOneKind = 3
	seen := map[string]int{}
	for _, problem := range problems {
		if seen[problem.Message]++; seen[problem.Message] > ofOneKind || len(body.Problems) == shownProblems {
			body.MoreProblems++
		} else {
			body.Problems = append(body.Problems, problem)
		}
	}
}

// NamesFlags reports whether a problem's remedy is a flag of the command, which the choices on the page stand for.
func (body importPage) NamesFlags() bool {
	return slices.ContainsFunc(body.Problems, func(p catalog.Problem) bool { return namesFlag.MatchString(p.Message) })
}
