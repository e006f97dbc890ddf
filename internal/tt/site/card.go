package site

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/tt"
)

// Entry is a line of the key card.
type Entry struct {
	Kind        EntryKind
	Keys        string // a lower-case letter stands for a digit
	Name        string
	Coordinates record.Coordinates
	line        []record.Vertex // the course of a row or a road
}

// EntryKind is the type of a key card entry.
type EntryKind uint8

// The kinds of entry, in the order of the card.
const (
	PlaceEntry EntryKind = iota
	FormatEntry
	MacroEntry
	StatusEntry
)

// EntryFields returns the schema of an entry.
func EntryFields() record.Schema[Entry] {
	kinds := record.Names[EntryKind]{"place", "format", "macro", "status"}
	return append(record.Schema[Entry]{
		record.Value("kind", record.Enum(kinds), func(e *Entry) *EntryKind { return &e.Kind }),
		record.String("keys", func(e *Entry) *string { return &e.Keys }),
		record.String("name", func(e *Entry) *string { return &e.Name }),
	}, record.OptionalPosition(6, func(e *Entry) *record.Coordinates { return &e.Coordinates })...).Described(record.Descriptions{
		"kind": "The type of entry.",
		"keys": "The keys to press. A lower-case letter stands for a digit.",
		"name": "What the keys mean.",
	})
}

// Feature fills in the map feature of a place, a row or a road.
func (e *Entry) Feature(f *record.Feature) bool {
	point, isPlaced := e.Coordinates.Point()
	f.Name = strings.TrimSpace(e.Keys + " " + e.Name)
	f.Point = opt.If(record.Vertex{Point: point}, isPlaced)
	if len(e.line) > 1 {
		f.Lines = append(f.Lines, record.Line{Name: f.Name, Vertices: e.line})
	}
	return isPlaced || len(e.line) > 1
}

func rangeEntry(keys, name string, marks ...numbered) Entry {
	e := Entry{Kind: FormatEntry, Keys: keys, Name: name}
	if from, to := marks[0].Name, marks[len(marks)-1].Name; from != "" && to != "" {
		e.Name += ": " + from + " to " + to
	}
	for _, mark := range marks {
		e.line = append(e.line, record.Vertex{Point: mark.Point})
	}
	return e
}

func describe(p geo.Point) string { return fmt.Sprintf("%.5f, %.5f", p.Lat, p.Lon) }

// Card returns everything that users can key at the site. It omits entries that
// an earlier pattern shadows.
func (s *Site) Card() []Entry {
	var card []Entry
	for i := range s.formats {
		for _, e := range s.formats[i].entries() {
			if s.shadowingFormat(pattern(e.Keys), i) == nil {
				card = append(card, e)
			}
		}
	}
	for i, m := range s.macros {
		if s.shadowingMacro(i) == nil {
			card = append(card, Entry{
				Kind: MacroEntry,
				Keys: string(m.pattern),
				Name: m.describe(),
			})
		}
	}
	for digit, word := range s.statuses {
		card = append(card, Entry{Kind: StatusEntry, Keys: "C" + strconv.Itoa(digit), Name: word})
	}
	slices.SortStableFunc(card, func(a, b Entry) int { return cmp.Compare(a.Kind, b.Kind) })
	return card
}

func (f *format) entries() []Entry {
	if !strings.ContainsFunc(string(f.pattern), unicode.IsLower) {
		at := record.CoordinatesOf(f.anchors[0])
		return []Entry{{Keys: string(f.pattern), Name: f.meaning, Coordinates: at}}
	}
	var entries []Entry
	for _, p := range f.places {
		keys, _ := f.pattern.fill(f.numbered(p.Number))
		entries = append(entries, Entry{
			Keys:        keys,
			Name:        p.Name,
			Coordinates: record.CoordinatesOf(p.Point),
		})
	}
	if f.meaning != "" {
		entries = append(entries, Entry{
			Kind: FormatEntry,
			Keys: string(f.pattern),
			Name: f.meaning,
		})
	}
	return append(entries, f.ranges...)
}

// describe explains a macro in words. Its variables appear as their letters.
func (m *macro) describe() string {
	var parts []string
	for field := range strings.SplitSeq(m.expansion, "*") {
		report, err := (&tt.Codec{}).Decode(field+"#", nil)
		switch fixed := strings.TrimRight(field, "xyz"); {
		case strings.HasPrefix(field, "AA"):
			name, _ := tt.DecodeTwoKey(fixed[2:])
			parts = append(parts, "name "+cmp.Or(name+field[len(fixed):], field))
		case strings.HasPrefix(field, "B"):
			parts = append(parts, "position "+field)
		case len(field) == len("Cx") && field[0] == 'C':
			parts = append(parts, "status "+field)
		case err != nil:
			parts = append(parts, field)
		case report.Symbol.Valid():
			parts = append(parts, "symbol "+report.Symbol.Describe())
		case report.FrequencyMHz.OK:
			parts = append(parts, quantity.Format(report.FrequencyMHz.V)+" MHz")
		default:
			parts = append(parts, cmp.Or(report.Callsign, report.Comment, field))
		}
	}
	return strings.Join(parts, ", ")
}
