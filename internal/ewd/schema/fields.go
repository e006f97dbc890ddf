// Package schema defines the JSON and CSV fields of airports, runways,
// frequencies and waypoints, with the header aliases of each.
package schema

import (
	"math"
	"slices"
	"strconv"

	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

var (
	megahertz = record.Map(record.Float(ewd.Megahertz),
		func(hz uint32) float64 { return float64(hz) / 1e6 }, ewd.ToHertz)
	// People write north as 360.
	bearing = record.Map(record.Int[uint16](quantity.Number{Unit: quantity.Degrees, Max: 360}),
		func(v uint16) uint16 { return v }, func(v uint16) uint16 { return v % 360 })
	designation = record.Word(
		func(dst []byte, r ewd.Runway) []byte { return append(dst, r.Designation.String()...) },
		func(text string) (ewd.Runway, error) {
			d, exact, err := ewd.ParseDesignation(text)
			if exact {
				text = ""
			}
			return ewd.Runway{Designation: d, OriginalDesignation: text}, err
		})
)

func identField[T any](at func(*T) *string) record.Field[T] {
	return record.String("ident", at).Required()
}

// AirportFields lists the fields of an airport.
func AirportFields() record.Schema[ewd.Airport] {
	return slices.Concat(
		record.Schema[ewd.Airport]{
			identField(func(a *ewd.Airport) *string { return &a.Ident }),
			record.Value("kind", record.OpenEnum(ewd.Kinds, math.MaxUint8),
				func(a *ewd.Airport) *ewd.Kind { return &a.Kind }),
			record.String("name", func(a *ewd.Airport) *string { return &a.Name }),
		},
		record.Position(ewd.CoordinatePlaces, func(a *ewd.Airport) *geo.Point { return &a.Position }),
		record.Schema[ewd.Airport]{
			record.Optional("elevation_ft", record.Int[int16](ewd.Elevation),
				func(a *ewd.Airport) *opt.Value[int16] { return &a.ElevationFt }),
			record.List("frequencies", frequencyFields(),
				func(a *ewd.Airport) *[]ewd.Frequency { return &a.Frequencies }),
			record.List("runways", runwayFields(),
				func(a *ewd.Airport) *[]ewd.Runway { return &a.Runways }),
			record.List("sections", sectionFields(),
				func(a *ewd.Airport) *[]ewd.Section { return &a.Sections }),
		}).Described(PlaceDescriptions)
}

func frequencyFields() record.Schema[ewd.Frequency] {
	return record.Schema[ewd.Frequency]{
		record.String("type", func(f *ewd.Frequency) *string { return &f.Type }),
		record.Value("mhz", megahertz,
			func(f *ewd.Frequency) *uint32 { return &f.Hz }).Required(),
		record.String("description", func(f *ewd.Frequency) *string { return &f.Description }),
	}.Described(frequencyDescriptions)
}

func runwayFields() record.Schema[ewd.Runway] {
	return record.Schema[ewd.Runway]{
		record.Computed("designation", designation,
			func(r *ewd.Runway) (ewd.Runway, bool) { return *r, true },
			func(r *ewd.Runway, v ewd.Runway) {
				r.Designation = v.Designation
				r.OriginalDesignation = v.OriginalDesignation
			}).Required(),
		record.NonZero("length_ft", record.Int[uint16](ewd.Length),
			func(r *ewd.Runway) *uint16 { return &r.LengthFt }).UnitFrom("width_ft"),
		record.NonZero("width_ft", record.Int[uint16](ewd.Width),
			func(r *ewd.Runway) *uint16 { return &r.WidthFt }).UnitFrom("length_ft"),
		record.String("surface", func(r *ewd.Runway) *string { return &r.Surface }),
		record.Optional("bearing_deg", bearing,
			func(r *ewd.Runway) *opt.Value[uint16] { return &r.BearingDeg }),
		record.List("thresholds", thresholdFields(),
			func(r *ewd.Runway) *[]ewd.Threshold { return &r.Thresholds }),
		record.Optional("localizer_hex", record.Hex,
			func(r *ewd.Runway) *opt.Value[[]byte] { return &r.Localizer }),
	}.Described(RunwayDescriptions)
}

func thresholdFields() record.Schema[ewd.Threshold] {
	return append(record.Position(ewd.CoordinatePlaces, func(t *ewd.Threshold) *geo.Point { return &t.Position }),
		record.Value("elevation_ft", record.Int[int16](ewd.Elevation),
			func(t *ewd.Threshold) *int16 { return &t.ElevationFt }).Required()).Described(RunwayDescriptions)
}

func sectionFields() record.Schema[ewd.Section] {
	return record.Schema[ewd.Section]{
		record.Value("type", record.OpenEnum(ewd.SectionTypes, math.MaxUint16),
			func(s *ewd.Section) *ewd.SectionType { return &s.Type }).Required(),
		record.String("text", func(s *ewd.Section) *string { return &s.Text }),
		record.Computed("base64", record.Base64,
			func(s *ewd.Section) ([]byte, bool) { return s.Data, len(s.Data) > 0 },
			func(s *ewd.Section, data []byte) { s.Data = data }),
		record.String("file", func(s *ewd.Section) *string { return &s.File }),
	}.Described(sectionDescriptions)
}

// Row is a runway, frequency or section with its airport's ident, as a row of a
// table.
type Row[T any] struct {
	Ident string
	Item  T
}

func rowFields[T any](items record.Schema[T]) record.Schema[Row[T]] {
	ident := record.Schema[Row[T]]{identField(func(r *Row[T]) *string { return &r.Ident })}
	return append(ident.Described(record.Descriptions{"ident": "The ident of the airport."}),
		record.Embed(items, func(r *Row[T]) *T { return &r.Item })...)
}

// FrequencyRowFields lists the columns of the table of frequencies.
func FrequencyRowFields() record.Schema[Row[ewd.Frequency]] { return rowFields(frequencyFields()) }

// SectionRowFields lists the columns of the table of sections.
func SectionRowFields() record.Schema[Row[ewd.Section]] {
	return append(rowFields(sectionFields()),
		record.Derived("size_bytes", record.Int[int](quantity.Number{}),
			func(r *Row[ewd.Section]) (int, bool) { return r.Item.Size(), true })).Described(sectionDescriptions)
}

// FlatRunway is a Runway whose thresholds each have columns of their own.
type FlatRunway struct {
	ewd.Runway
	Ends [2]opt.Value[ewd.Threshold]
}

// FlatRunways returns an airport's runways as rows of a table.
func FlatRunways(a *ewd.Airport) []FlatRunway {
	a.MarkUnsurveyed()
	flat := make([]FlatRunway, len(a.Runways))
	for i, r := range a.Runways {
		flat[i].Runway = r
		for end, t := range r.Thresholds {
			flat[i].Ends[end] = opt.Of(t)
		}
	}
	return flat
}

// Nested returns the runway with the thresholds that Ends holds.
func (f *FlatRunway) Nested() ewd.Runway {
	r := f.Runway
	r.Thresholds = nil
	for _, end := range f.Ends {
		if end.OK {
			r.Thresholds = append(r.Thresholds, end.V)
		}
	}
	r.Unsurveyed = r.Unsurveyed && r.HasApproach()
	return r
}

// RunwayRowFields lists the columns of the table of runways.
func RunwayRowFields() record.Schema[Row[FlatRunway]] {
	fields := record.Embed(runwayFields().Without("thresholds"),
		func(f *FlatRunway) *ewd.Runway { return &f.Runway })
	for i := range 2 {
		fields = slices.Insert(fields, len(fields)-1,
			record.Object("threshold_"+strconv.Itoa(i+1), thresholdFields(),
				func(f *FlatRunway) *opt.Value[ewd.Threshold] { return &f.Ends[i] }))
	}
	// A table of runways has no text section that could carry this mark.
	fields = append(fields, record.NonZero("unsurveyed", record.Bool, func(f *FlatRunway) *bool { return &f.Unsurveyed }))
	return rowFields(fields.Described(RunwayDescriptions))
}

// WaypointFields lists the fields of a waypoint.
func WaypointFields() record.Schema[ewd.Waypoint] {
	return slices.Concat(
		record.Schema[ewd.Waypoint]{
			identField(func(w *ewd.Waypoint) *string { return &w.Ident }),
			record.Value("kind", record.OpenEnum(ewd.WaypointTypes, math.MaxUint8),
				func(w *ewd.Waypoint) *ewd.WaypointType { return &w.Type }),
			record.String("name", func(w *ewd.Waypoint) *string { return &w.Name }),
		},
		record.Position(ewd.CoordinatePlaces, func(w *ewd.Waypoint) *geo.Point { return &w.Position }),
		record.Schema[ewd.Waypoint]{
			record.Optional("elevation_ft", record.Int[int32](ewd.Elevation),
				func(w *ewd.Waypoint) *opt.Value[int32] { return &w.ElevationFt }),
			record.Optional("frequency_mhz", megahertz,
				func(w *ewd.Waypoint) *opt.Value[uint32] { return &w.FrequencyHz }),
		}).Described(PlaceDescriptions)
}

// FindingFields lists the fields of a finding.
func FindingFields() record.Schema[ewd.Finding] {
	return record.Schema[ewd.Finding]{
		record.String("file", func(f *ewd.Finding) *string { return &f.Location.File }),
		record.Value("offset", record.Int[int64](quantity.Number{}),
			func(f *ewd.Finding) *int64 { return &f.Location.Offset }),
		record.String("ident", func(f *ewd.Finding) *string { return &f.Ident }),
		record.String("field", func(f *ewd.Finding) *string { return &f.Field }),
		record.Derived("problem", record.Text,
			func(f *ewd.Finding) (string, bool) { return f.Cause.Error(), true }),
	}.Described(findingDescriptions)
}

// LookupResult is an airport with its distance and bearing from some point.
type LookupResult struct {
	ewd.Airport
	ewd.Neighbour
}

// LookupFields lists the fields of an airport. If near is set, it adds the
// distance and bearing.
func LookupFields(near bool) record.Schema[LookupResult] {
	fields := record.Embed(AirportFields(), func(s *LookupResult) *ewd.Airport { return &s.Airport })
	if !near {
		return fields
	}
	return slices.Insert(fields, slices.Index(fields.Names(), "frequencies"),
		record.Value("distance_nm", record.Converted(quantity.Metres,
			quantity.Number{Unit: quantity.NauticalMiles, Places: 1}),
			func(s *LookupResult) *float64 { return &s.DistanceM }),
		record.Derived("bearing_deg", record.Int[int](quantity.Number{}),
			func(s *LookupResult) (int, bool) { return int(math.Round(s.BearingDeg)) % 360, true })).Described(PlaceDescriptions)
}
