package intake

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// skipKey, as the key of a --map, leaves a column out.
const skipKey = "-"

// ParseMap checks --map arguments of the form COLUMN=KEY and returns them for Options.Map.
func ParseMap(arguments []string) (map[string]string, error) {
	keys, seen := map[string]string{}, map[string]string{}
	for _, argument := range arguments {
		// A column's name may hold an equals sign, but a key never does.
		at := strings.LastIndexByte(argument, '=')
		if at < 0 || foldHeader(argument[:at]) == "" {
			return nil, fmt.Errorf("--map %q is not COLUMN=KEY, as in --map 'Call number=isci'", argument)
		}
		column, key := argument[:at], argument[at+1:]
		if _, err := mappedField(column, key); err != nil {
			return nil, err
		}
		if earlier, ok := seen[foldHeader(column)]; ok && earlier != key {
			return nil, fmt.Errorf("--map gives the column %q to both %s and %s: keep one", column, earlier, key)
		}
		keys[column], seen[foldHeader(column)] = key, key
	}
	return keys, nil
}

func mappedField(column, key string) (field, error) {
	if key = strings.TrimSpace(key); key == skipKey || key == "" {
		return field{role: roleSkipped}, nil
	}
	f, err := parseField(key)
	if errors.Is(err, errUnknownHeader) {
		err = unknownKey(key)
		if _, swapped := parseField(column); swapped == nil && suggestKey(key) != foldHeader(column) {
			err = fmt.Errorf("%w; if that is the column's name, it comes first: --map %s", err, shellQuote(key+"="+column))
		}
	}
	if err != nil {
		return field{}, fmt.Errorf("--map %s: %w", shellQuote(column+"="+key), err)
	}
	if f.role == roleID {
		f.role = roleISCI
	}
	return f, nil
}

func unknownKey(key string) error {
	if likely := suggestKey(key); likely != "" {
		return fmt.Errorf("%q is no property (the nearest is %s)", key, likely)
	}
	return fmt.Errorf("%q is no property (use isci, set or a key such as title, abstract or subject)", key)
}

// mapping is Options.Map, ready for look-up by folded header.
type mapping struct {
	fields map[string]field
	unused map[string]string // the columns, as typed, that no table has had yet
}

func newMapping(keys map[string]string) (mapping, error) {
	m := mapping{map[string]field{}, map[string]string{}}
	for _, column := range slices.Sorted(maps.Keys(keys)) {
		f, err := mappedField(column, keys[column])
		if err != nil {
			return m, err
		}
		m.fields[foldHeader(column)], m.unused[foldHeader(column)] = f, column
	}
	return m, nil
}

// field returns what a header means, and whether --map says so.
func (m mapping) field(header string) (f field, mapped bool, err error) {
	if f, ok := m.fields[foldHeader(header)]; ok {
		return f, true, nil
	}
	f, err = parseField(header)
	return f, false, err
}

// score counts the different headers that a row holds, and an identifying one twice.
func (m mapping) score(cells []string) int {
	known, key := map[field]bool{}, 0
	for _, cell := range cells {
		if len(cell) > 500 {
			continue
		}
		if f, _, _ := m.field(cell); f.role != roleUnknown {
			known[f] = true
			if f.identifies() {
				key = 1
			}
		}
	}
	return len(known) + key
}

func shellQuote(s string) string {
	if strings.Contains(s, "'") {
		return `"` + strings.NewReplacer(`"`, `\"`, `$`, `\$`, "`", "\\`", `\`, `\\`).Replace(s) + `"`
	}
	return "'" + s + "'"
}
