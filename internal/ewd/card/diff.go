package card

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/record"
)

// Change is the kind of a Difference.
type Change uint8

// The changes.
const (
	Removed Change = iota
	Changed
	Renamed // It has a new ident.
	Added
)

var changeNames = record.Names[Change]{Removed: "removed", Changed: "changed", Renamed: "renamed", Added: "added"}

// Difference is one way in which a place differs between two cards.
type Difference struct {
	Ident  string // on the new card, unless the place was removed
	Change Change
	FieldChange
	Kind ewd.WaypointType
	Name string
}

// DifferenceFields lists the fields of a Difference.
func DifferenceFields() record.Schema[Difference] {
	type d = Difference
	return record.Schema[d]{
		record.String("ident", func(d *d) *string { return &d.Ident }),
		record.Value("change", record.Enum(changeNames), func(d *d) *Change { return &d.Change }),
		record.String("field", func(d *d) *string { return &d.Field }),
		record.String("old", func(d *d) *string { return &d.Old }),
		record.String("new", func(d *d) *string { return &d.New }),
		record.Value("kind", record.Enum(ewd.WaypointTypes), func(d *d) *ewd.WaypointType { return &d.Kind }),
		record.String("name", func(d *d) *string { return &d.Name }),
	}.Described(record.Descriptions{
		"ident":  "The ident of the airport or point. For one that was renamed, it is the new ident.",
		"change": "What happened to it. The change renamed means a new ident.",
		"field":  "The field that changed. For a card, airport or waypoint means that only that record was added or removed.",
		"old":    "The field's old value.",
		"new":    "The field's new value.",
		"kind":   "The type of place.",
		"name":   "The name, if there is a waypoint file.",
	})
}

// Diff returns the differences between two cards. Removed airports come first,
// and then changed frequencies and runways.
func Diff(before, after *Card) []Difference {
	oldPlaces, newPlaces := before.places(), after.places()
	match(oldPlaces, newPlaces)
	var all []Difference
	add := func(p *place, change Change, f FieldChange) {
		all = append(all, Difference{Ident: p.ident, Change: change, FieldChange: f, Kind: p.kind, Name: p.name})
	}
	for _, p := range unmatched(oldPlaces) {
		add(p, Removed, FieldChange{})
	}
	for _, p := range newPlaces {
		if p.partner == nil {
			add(p, Added, FieldChange{})
			continue
		}
		if p.partner.ident != p.ident {
			add(p, Renamed, FieldChange{Field: "ident", Old: p.partner.ident, New: p.ident})
		}
		addIfOneSided := func(record string, was, is bool) {
			if was && !is {
				add(p.partner, Removed, FieldChange{Field: record})
			} else if is && !was {
				add(p, Added, FieldChange{Field: record})
			}
		}
		addIfOneSided("airport", p.partner.airport != nil, p.airport != nil)
		addIfOneSided("waypoint", p.partner.waypoint != nil, p.waypoint != nil)
		for _, f := range compare(p.partner, p) {
			add(p, Changed, f)
		}
	}
	slices.SortStableFunc(all, func(a, b Difference) int {
		return cmp.Or(cmp.Compare(a.urgency(), b.urgency()), strings.Compare(a.Ident, b.Ident))
	})
	return all
}

// DiffRoutes is like Diff, but the order of the points matters too.
func DiffRoutes(before, after *Card) []Difference {
	sequence := func(c *Card) string {
		idents := make([]string, len(c.Waypoints))
		for i, w := range c.Waypoints {
			idents[i] = w.Ident
		}
		return strings.Join(idents, " ")
	}
	all := Diff(before, after)
	if a, b := sequence(before), sequence(after); a != b && len(after.Waypoints) > 0 {
		start := &after.Waypoints[0]
		order := FieldChange{Field: "order", Old: a, New: b}
		all = append(all, Difference{Ident: start.Ident, Change: Changed, FieldChange: order, Kind: start.Type, Name: start.Name})
	}
	return all
}

// urgency ranks differences by how much they matter in flight, most first.
type urgency uint8

const (
	removedAirport urgency = iota
	changedFrequency
	changedRunway
	removedPoint
	newIdent
	otherChange
	addedPlace
)

func (d *Difference) urgency() urgency {
	switch {
	case d.Change == Removed && ewd.Kinds.Has(ewd.Kind(d.Kind)) && ewd.Kind(d.Kind) != ewd.Intersection:
		return removedAirport
	case d.Change == Removed:
		return removedPoint
	case d.Change == Renamed:
		return newIdent
	case d.Change == Added:
		return addedPlace
	case strings.HasPrefix(d.Field, "frequenc"):
		return changedFrequency
	case strings.HasPrefix(d.Field, "runways"):
		return changedRunway
	}
	return otherChange
}

// Summarize counts the places by their change, as in "1 removed, 2 changed".
func Summarize(differences []Difference) string {
	counts := make([]int, len(changeNames))
	changed := map[string]bool{} // A changed place has a Difference for each field.
	for _, d := range differences {
		counts[d.Change]++
		if d.Change == Changed {
			changed[d.Ident] = true
		}
	}
	counts[Changed] = len(changed)
	var parts []string
	for change, n := range counts {
		if n > 0 {
			parts = append(parts, diag.FormatCount(n)+" "+changeNames[change])
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "no differences")
}
