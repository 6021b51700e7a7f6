package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sheaf-isci/sheaf/store"
)

// findCycles notes a problem for each cycle that the links after an ID close.
func (o *operation) findCycles(kind store.LinkKind, after int64) error {
	starts, err := o.tx.InnerEnds(o.ctx, kind, after)
	if err != nil {
		return err
	}
	c := climb{operation: o, kind: kind, depth: map[string]int{}}
	for _, key := range starts {
		if err := c.from(key); err != nil {
			return err
		}
	}
	return nil
}

// climb is a depth-first search from parts to wholes, or from successors to predecessors.
type climb struct {
	*operation
	kind  store.LinkKind
	path  []string
	depth map[string]int // a key's index in path, or done
}

const done = -1

func (c *climb) from(key string) error {
	if at, seen := c.depth[key]; seen {
		if at == done {
			return nil
		}
		return c.report(c.path[at:])
	}
	uppers, err := c.tx.UpperEnds(c.ctx, c.kind, key)
	if err != nil {
		return err
	}
	c.depth[key], c.path = len(c.path), append(c.path, key)
	for _, upper := range uppers {
		if err := c.from(upper); err != nil {
			return err
		}
	}
	c.depth[key], c.path = done, c.path[:len(c.path)-1]
	return nil
}

// longestCycleShown keeps the message readable.
const longestCycleShown = 12

// report blames the last of the cycle's records in the input, which is the one that closed it.
func (c *climb) report(cycle []string) error {
	position := func(key string) int64 { return c.batch.offsets[key] + int64(bit(c.batch.has(key))) }
	blamed := slices.MaxFunc(cycle, func(a, b string) int { return cmp.Compare(position(a), position(b)) })
	start := slices.Index(cycle, blamed)
	var names []string
	for i := range min(len(cycle), longestCycleShown) {
		key := cycle[(start+i)%len(cycle)]
		id, err := c.spelling(key)
		if err != nil {
			return err
		}
		names = append(names, cmp.Or(id.String(), key))
	}
	if len(cycle) > longestCycleShown {
		names = append(names, "…")
	}
	names = append(names, names[0])

	problem := problemf(Cycle, "a cycle: %s would be part of %s; remove one of these links",
		names[0], strings.Join(names[1:], ", which is part of "))
	if c.kind == store.SuccessionLink {
		problem = problemf(Cycle, "a cycle: %s would replace %s; remove one of these links",
			names[0], strings.Join(names[1:], ", which replaces "))
	}
	if !c.batch.has(blamed) {
		return c.problems.note("", problem)
	}
	e, err := c.batch.get(blamed)
	if err != nil {
		return err
	}
	// The fault is in the record's link upwards if it names that one, and else in its link downwards.
	for _, s := range sides {
		if s.kind != c.kind {
			continue
		}
		targets, err := c.targets(e, s)
		if err != nil {
			return err
		}
		if s.maker == store.MadeByUpper || slices.Contains(targets, cycle[(start+1)%len(cycle)]) {
			problem = problem.on(s.property)
		}
	}
	return c.problems.note(e.place, problem)
}
