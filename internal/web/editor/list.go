package editor

import (
	"github.com/sheaf-isci/sheaf/dccap"
	"github.com/sheaf-isci/sheaf/internal/catalog"
	"github.com/sheaf-isci/sheaf/internal/web/page"
	"github.com/sheaf-isci/sheaf/store"
)

const rowsPerPage = 50

var listTemplate = page.NewTemplate(templates, "list.html")

type listPage struct {
	State  store.State
	Text   string
	Total  int
	Tabs   []stateTab
	Rows   []listRow
	Onward page.Onward
}

type stateTab struct {
	Label string
	State store.State
	Count int
}

type listRow struct {
	*store.Record
	Title dccap.Value
	Lacks []dccap.Property
}

func showList(v *page.Visit) error {
	counts, err := v.DB.OwnCounts(v.Context())
	if err != nil {
		return err
	}
	body := listPage{State: store.State(v.Query("state")), Text: v.Query("q"), Total: counts[store.Published] + counts[store.Draft] + counts[store.Deleted]}
	body.Tabs = []stateTab{
		{"All", "", body.Total}, {"Published", store.Published, counts[store.Published]},
		{"Drafts", store.Draft, counts[store.Draft]}, {"Withdrawn", store.Deleted, counts[store.Deleted]},
	}
	query := catalog.ListQuery{Text: body.Text, After: int64(v.Number("after"))}
	if body.State != "" {
		query.States = []store.State{body.State}
	}
	var last int64
	for record, err := range catalogOf(v).List(v.Context(), query) {
		if err != nil {
			return err
		}
		if len(body.Rows) == rowsPerPage {
			last = body.Rows[rowsPerPage-1].ID
			break
		}
		body.Rows = append(body.Rows, listRow{record, titleOf(v, record), catalog.Lacks(&record.Description)})
	}
	body.Onward = v.Onward(last)
	return v.Show(listTemplate, page.Head{Title: "Catalog", Section: "/admin/"}, body)
}
