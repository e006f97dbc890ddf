package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/pipeline"
)

// runwayPart identifies a runway whose data is spread over several rows.
type runwayPart struct{ airport, runway string }

func (t *publishedTables) isEmpty() bool { return len(t.runways)+len(t.frequencies) == 0 }

func (t *publishedTables) add(list *source.List, read *report.Counts) {
	for _, row := range list.Runways {
		row.IsSurveyed = list.Origin == source.Official
		if !t.addToExistingRunway(row) {
			t.runways = append(t.runways, row)
			read.Runways++
		}
	}
	t.frequencies = append(t.frequencies, list.Frequencies...)
	read.Frequencies += len(list.Frequencies)
}

func (t *publishedTables) addToExistingRunway(row *source.Runway) bool {
	if row.Part == "" {
		return false
	}
	key := runwayPart{airport: row.Key, runway: row.Part}
	if whole := t.runwayParts[key]; whole != nil {
		addPart(whole, row)
		return true
	}
	if t.runwayParts == nil {
		t.runwayParts = map[runwayPart]*source.Runway{}
	}
	t.runwayParts[key] = row
	return false
}

// attach gives each airport its runways and frequencies. It sorts them first,
// so that the order of the rows does not affect the result.
func (t *publishedTables) attach(files []*file, changes *report.Report) {
	if t.isEmpty() {
		return
	}
	owner := t.ownerFinder(files, changes)
	var sorting sync.WaitGroup
	sorting.Go(func() { slices.SortFunc(t.frequencies, compareFrequencyRows) })
	slices.SortFunc(t.runways, compareRunwayRows)

	type group struct {
		airport *entry
		runways []*source.Runway
	}
	groups := make([]group, 0, len(t.runways))
	for rest := t.runways; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Key == rest[0].Key {
			end++
		}
		if e := owner(rest[0].Key, "runways", end); e != nil {
			groups = append(groups, group{airport: e, runways: rest[:end]})
		}
		rest = rest[end:]
	}
	pipeline.ForEach(groups, func(g group) { g.airport.AttachRunways(g.runways) })

	sorting.Wait()
	for _, f := range t.frequencies {
		if e := owner(f.Key, "frequencies", 1); e != nil {
			e.AttachFrequency(f)
		}
	}
}

// ownerFinder returns a function that finds the open airport with a key. If no
// list has the key, the function reports that the given rows are left out.
func (t *publishedTables) ownerFinder(files []*file, changes *report.Report,
) func(key, field string, rows int) *entry {
	// OurAirports' runways may also belong to airports in the user's own list.
	userAirports := map[string]*entry{}
	for _, f := range files {
		if f.origin == source.UserSupplied {
			for _, e := range f.airports {
				userAirports[e.Ident] = e
			}
		}
	}
	return func(key, field string, rows int) *entry {
		e := t.airports.find(key)
		if e == nil {
			e = userAirports[key]
		}
		if e == nil {
			for range rows {
				changes.Record(key, report.Change{Field: field, Reason: report.NoSuchAirport})
			}
		}
		if e == nil || e.Closed {
			return nil
		}
		return e
	}
}

func addPart(whole, part *source.Runway) {
	whole.LengthFt = cmp.Or(part.LengthFt, whole.LengthFt)
	whole.WidthFt = cmp.Or(part.WidthFt, whole.WidthFt)
	whole.Surface = cmp.Or(part.Surface, whole.Surface)
	for i, end := range part.Ends {
		if end != (source.RunwayEnd{Name: end.Name}) {
			whole.Ends[i] = end
		}
	}
}

func compareRunwayRows(a, b *source.Runway) int {
	if order := strings.Compare(a.Key, b.Key); order != 0 {
		return order
	}
	order := cmp.Or(
		strings.Compare(a.Ends[0].Name, b.Ends[0].Name),
		strings.Compare(a.Ends[1].Name, b.Ends[1].Name),
		cmp.Compare(b.LengthFt, a.LengthFt))
	if order != 0 {
		return order
	}
	return strings.Compare(fmt.Sprint(*a), fmt.Sprint(*b))
}

func compareFrequencyRows(a, b *source.Frequency) int {
	if order := strings.Compare(a.Key, b.Key); order != 0 {
		return order
	}
	return compareFrequencies(a.Frequency, b.Frequency)
}

func compareFrequencies(a, b ewd.Frequency) int {
	return cmp.Or(
		strings.Compare(a.Type, b.Type),
		cmp.Compare(a.Hz, b.Hz),
		strings.Compare(a.Description, b.Description))
}

// publishedTables holds the runway and frequency tables of published lists
// until all the airports that they refer to have been read.
type publishedTables struct {
	airports    keyIndex
	runways     []*source.Runway
	runwayParts map[runwayPart]*source.Runway
	frequencies []*source.Frequency
}
