package merge

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"avtool/internal/ewd"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
	"avtool/internal/pipeline"
)

// runwayPart names a runway that comes in several rows.
type runwayPart struct{ airport, runway string }

func (b *Builder) addRunway(s *source.Runway) {
	if s.Part != "" {
		key := runwayPart{airport: s.Key, runway: s.Part}
		if whole := b.runwayParts[key]; whole != nil {
			addPart(whole, s)
			return
		}
		b.runwayParts[key] = s
	}
	b.runways = append(b.runways, s)
	b.account.Read.Runways++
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

// attachPublished gives each published airport its list's runways and frequencies,
// in an order that does not depend on that of the rows.
func (b *Builder) attachPublished() {
	owner := b.ownerFinder()
	var sorting sync.WaitGroup
	sorting.Go(func() { slices.SortFunc(b.frequencies, compareFrequencyRows) })
	slices.SortFunc(b.runways, compareRunwayRows)
	type airfield struct {
		airport *entry
		runways []*source.Runway
	}
	airfields := make([]airfield, 0, len(b.runways))
	for rest := b.runways; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Key == rest[0].Key {
			end++
		}
		if e := owner(rest[0].Key, "runways", end); e != nil {
			airfields = append(airfields, airfield{airport: e, runways: rest[:end]})
		}
		rest = rest[end:]
	}
	pipeline.ForEach(airfields, func(a airfield) { a.airport.attachRunways(a.runways) })
	sorting.Wait()
	for _, f := range b.frequencies {
		if e := owner(f.Key, "frequencies", 1); e != nil {
			e.attachFrequency(f)
		}
	}
}

// ownerFinder returns a function that finds the open airport of some rows.
func (b *Builder) ownerFinder() func(key, field string, rows int) *entry {
	// The airports may come from a plain list, and their runways from OurAirports.
	own := map[string]*entry{}
	for _, f := range b.files {
		if f.origin == source.UserSupplied && len(b.runways)+len(b.frequencies) > 0 {
			for _, e := range f.airports {
				own[e.Ident] = e
			}
		}
	}
	return func(key, field string, rows int) *entry {
		e := b.directory.find(key)
		if e == nil {
			e = own[key]
		}
		if e == nil {
			for range rows {
				b.count(key, Change{Field: field, Reason: NoSuchAirport})
			}
		}
		if e == nil || e.Closed {
			return nil
		}
		return e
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

func (e *entry) attachRunways(rows []*source.Runway) {
	// Elevations come first, since thresholds are checked against them.
	for _, s := range rows {
		if !s.Closed {
			e.borrowElevation(s.Ends[0].ElevationFt)
			e.borrowElevation(s.Ends[1].ElevationFt)
		}
	}
	e.Runways = slices.Grow(e.Runways, len(rows))
	for _, s := range rows {
		if s.Closed {
			e.record(Change{Field: "runways", Old: s.Name(), Reason: ClosedRunway})
		} else {
			e.attachRunway(s)
		}
	}
	e.dropTwinApproaches()
}

func (e *entry) borrowElevation(runwayEnd opt.Value[int16]) {
	if runwayEnd.OK && !e.ElevationFt.OK {
		e.ElevationFt = runwayEnd
		e.hasBorrowedElevation = true
		e.record(Change{
			Field:  "elevation_ft",
			New:    feetText(runwayEnd.V),
			Reason: ElevationFromRunway,
		})
	}
}

func (e *entry) attachRunway(s *source.Runway) {
	r := ewd.Runway{LengthFt: s.LengthFt, WidthFt: s.WidthFt, Surface: s.Surface}
	designation, exact, ok := designationOf(s)
	if !ok {
		e.record(Change{Field: "runways", Old: s.Name(), Reason: NoDesignation})
		e.tellOfRunway(strings.Trim(s.Name(), "/"), r.Summary())
		return
	}
	r.Designation = designation
	if !exact {
		r.OriginalDesignation = s.Name()
	}
	e.findApproach(&r, s)
	e.Runways = append(e.Runways, r)
}

// designationOf goes by the stated headings, or else by where the ends lie, if
// their names are not reciprocal.
func designationOf(s *source.Runway) (d ewd.Designation, exact, ok bool) {
	first, second := &s.Ends[0], &s.Ends[1]
	switch {
	case first.HeadingDeg.OK:
		return ewd.DesignationOnHeading(first.Name, second.Name, first.HeadingDeg.V)
	case second.HeadingDeg.OK:
		return ewd.DesignationOnHeading(first.Name, second.Name, second.HeadingDeg.V+180)
	case first.Position.OK && second.Position.OK && first.Position != second.Position:
		_, bearing := first.Position.V.Inverse(second.Position.V)
		return ewd.DesignationOnHeading(first.Name, second.Name, bearing)
	}
	return ewd.NearestDesignation(first.Name, second.Name)
}

func (e *entry) attachFrequency(f *source.Frequency) {
	if f.Unreadable != "" {
		e.record(Change{Field: "frequencies.mhz", Old: f.Unreadable, Reason: BadValue})
	} else if tuned, ok := e.tune(f.Frequency); ok {
		e.Frequencies = append(e.Frequencies, tuned)
	}
}
