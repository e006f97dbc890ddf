package ewd

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// The numbers of a record, with the ranges that the format can hold and the world has.
var (
	Elevation = quantity.Number{
		Unit:      quantity.Feet,
		Min:       math.MinInt16,
		Max:       math.MaxInt16,
		Plausible: quantity.Range{Low: -1400, High: 21000}, // the Dead Sea's shore; the highest helipad
	}
	Length = quantity.Number{
		Unit:      quantity.Feet,
		Max:       math.MaxUint16,
		Plausible: quantity.Range{Low: 15, High: 30000}, // a helipad; a lane on a lake
	}
	Width = quantity.Number{
		Unit:      quantity.Feet,
		Max:       math.MaxUint16,
		Plausible: quantity.Range{Low: 5, High: 10000},
	}
	Megahertz = quantity.Number{Unit: quantity.Megahertz, Places: 6, Max: math.MaxUint32 / 1e6}
)

// ToHertz rounds a frequency in MHz.
func ToHertz(mhz float64) uint32 { return uint32(math.Round(mhz * 1e6)) }

var (
	megahertz = record.Map(record.Float(Megahertz),
		func(hz uint32) float64 { return float64(hz) / 1e6 }, ToHertz)
	// People write north as 360.
	bearing = record.Map(record.Int[uint16](quantity.Number{Unit: quantity.Degrees, Max: 360}),
		func(v uint16) uint16 { return v }, func(v uint16) uint16 { return v % 360 })
	designation = record.Word(
		func(dst []byte, r Runway) []byte { return append(dst, r.Designation.String()...) },
		func(text string) (Runway, error) {
			d, exact, err := ParseDesignation(text)
			if exact {
				text = ""
			}
			return Runway{Designation: d, OriginalDesignation: text}, err
		})
	identNames = []string{
		"airport_ident", "icao", "icao_code", "code", "identifier", "airport", "id", "oaci",
		"code_oaci", "kennung",
	}
)

// The usual names of a runway's columns. Those from abroad, where lengths are in metres,
// count only with their unit.
var (
	RunwayNames  = strings.Fields("runway rwy runway_designation piste pista bahn baan")
	SurfaceNames = strings.Fields(
		"runway_surface rwy_surface belag oberfläche revêtement superficie")
	LengthNames  = strings.Fields("runway_length rwy_length len")
	WidthNames   = strings.Fields("runway_width rwy_width")
	LengthAbroad = strings.Fields(
		"länge bahnlänge pistenlänge longueur lunghezza lengte längd długość")
	WidthAbroad = strings.Fields(
		"breite bahnbreite largeur larghezza breedte bredd ancho szerokość")

	elevationAbroad = strings.Fields(
		"höhe hoehe platzhöhe élévation elevación altitud altitudine quota hoogte höjd " +
			"høyde wysokość")
)

func identField[T any](at func(*T) *string) record.Field[T] {
	return record.String("ident", at).Aliases(identNames...).Required()
}

// AirportFields lists the fields of an airport.
func AirportFields() record.Schema[Airport] {
	return slices.Concat(
		record.Schema[Airport]{
			identField(func(a *Airport) *string { return &a.Ident }),
			record.Value("kind", record.OpenEnum(Kinds, math.MaxUint8),
				func(a *Airport) *Kind { return &a.Kind }),
			record.String("name", func(a *Airport) *string { return &a.Name }).
				Aliases("airport_name", "title", "airfield_name", "nom", "nome", "nombre", "naam",
					"navn", "namn", "nazwa"),
		},
		record.Position(CoordinatePlaces, func(a *Airport) *geo.Point { return &a.Position }),
		record.Schema[Airport]{
			record.Optional("elevation_ft", record.Int[int16](Elevation),
				func(a *Airport) *opt.Value[int16] { return &a.ElevationFt }).
				Aliases("elev", "altitude", "alt", "ele", "height", "field_elevation",
					"airport_elevation").
				AliasesWithUnit(elevationAbroad...),
			record.List("frequencies", frequencyFields(),
				func(a *Airport) *[]Frequency { return &a.Frequencies }),
			record.List("runways", runwayFields(),
				func(a *Airport) *[]Runway { return &a.Runways }),
			record.List("sections", sectionFields(),
				func(a *Airport) *[]Section { return &a.Sections }),
		})
}

func frequencyFields() record.Schema[Frequency] {
	return record.Schema[Frequency]{
		record.String("type", func(f *Frequency) *string { return &f.Type }),
		record.Value("mhz", megahertz,
			func(f *Frequency) *uint32 { return &f.Hz }).Aliases("frequency", "freq").Required(),
		record.String("description", func(f *Frequency) *string { return &f.Description }).
			Aliases("desc"),
	}
}

func runwayFields() record.Schema[Runway] {
	return record.Schema[Runway]{
		record.Computed("designation", designation,
			func(r *Runway) (Runway, bool) { return *r, true },
			func(r *Runway, v Runway) {
				r.Designation = v.Designation
				r.OriginalDesignation = v.OriginalDesignation
			}).Aliases(RunwayNames...).Required(),
		record.NonZero("length_ft", record.Int[uint16](Length),
			func(r *Runway) *uint16 { return &r.LengthFt }).
			Aliases(LengthNames...).AliasesWithUnit(LengthAbroad...).UnitFrom("width_ft"),
		record.NonZero("width_ft", record.Int[uint16](Width),
			func(r *Runway) *uint16 { return &r.WidthFt }).
			Aliases(WidthNames...).AliasesWithUnit(WidthAbroad...).UnitFrom("length_ft"),
		record.String("surface", func(r *Runway) *string { return &r.Surface }).Aliases(SurfaceNames...),
		record.Optional("bearing_deg", bearing,
			func(r *Runway) *opt.Value[uint16] { return &r.BearingDeg }),
		record.List("thresholds", thresholdFields(),
			func(r *Runway) *[]Threshold { return &r.Thresholds }),
		record.Optional("localizer_hex", record.Hex,
			func(r *Runway) *opt.Value[[]byte] { return &r.Localizer }),
	}
}

func thresholdFields() record.Schema[Threshold] {
	return append(record.Position(CoordinatePlaces, func(t *Threshold) *geo.Point { return &t.Position }),
		record.Value("elevation_ft", record.Int[int16](Elevation),
			func(t *Threshold) *int16 { return &t.ElevationFt }).Required())
}

func sectionFields() record.Schema[Section] {
	return record.Schema[Section]{
		record.Value("type", record.OpenEnum(SectionTypes, math.MaxUint16),
			func(s *Section) *SectionType { return &s.Type }).Required(),
		record.String("text", func(s *Section) *string { return &s.Text }),
		record.Computed("base64", record.Base64,
			func(s *Section) ([]byte, bool) { return s.Data, len(s.Data) > 0 },
			func(s *Section, data []byte) { s.Data = data }),
		record.String("file", func(s *Section) *string { return &s.File }),
	}
}

// Row is an item of one of an airport's lists, as a row of a table of its own.
type Row[T any] struct {
	Ident string
	Item  T
}

func rowFields[T any](items record.Schema[T]) record.Schema[Row[T]] {
	return append(record.Schema[Row[T]]{identField(func(r *Row[T]) *string { return &r.Ident })},
		record.Embed(items, func(r *Row[T]) *T { return &r.Item })...)
}

// FrequencyRowFields lists the columns of the table of frequencies.
func FrequencyRowFields() record.Schema[Row[Frequency]] { return rowFields(frequencyFields()) }

// SectionRowFields lists the columns of the table of sections.
func SectionRowFields() record.Schema[Row[Section]] {
	return append(rowFields(sectionFields()),
		record.Derived("size_bytes", record.Int[int](quantity.Number{}),
			func(r *Row[Section]) (int, bool) { return r.Item.Size(), true }))
}

// FlatRunway is a Runway whose thresholds each have columns of their own.
type FlatRunway struct {
	Runway
	Ends [2]opt.Value[Threshold]
}

// FlatRunways returns the airport's runways as a table has them.
func (a *Airport) FlatRunways() []FlatRunway {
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
func (f *FlatRunway) Nested() Runway {
	r := f.Runway
	r.Thresholds = nil
	for _, end := range f.Ends {
		if end.OK {
			r.Thresholds = append(r.Thresholds, end.V)
		}
	}
	return r
}

// RunwayRowFields lists the columns of the table of runways.
func RunwayRowFields() record.Schema[Row[FlatRunway]] {
	fields := record.Embed(runwayFields().Without("thresholds"),
		func(f *FlatRunway) *Runway { return &f.Runway })
	for i := range 2 {
		fields = slices.Insert(fields, len(fields)-1,
			record.Object("threshold_"+strconv.Itoa(i+1), thresholdFields(),
				func(f *FlatRunway) *opt.Value[Threshold] { return &f.Ends[i] }))
	}
	return rowFields(fields)
}

// WaypointFields lists the fields of a waypoint.
func WaypointFields() record.Schema[Waypoint] {
	return slices.Concat(
		record.Schema[Waypoint]{
			identField(func(w *Waypoint) *string { return &w.Ident }),
			record.Value("kind", record.OpenEnum(WaypointTypes, math.MaxUint8),
				func(w *Waypoint) *WaypointType { return &w.Type }),
			record.String("name", func(w *Waypoint) *string { return &w.Name }),
		},
		record.Position(CoordinatePlaces, func(w *Waypoint) *geo.Point { return &w.Position }),
		record.Schema[Waypoint]{
			record.Optional("elevation_ft", record.Int[int32](Elevation),
				func(w *Waypoint) *opt.Value[int32] { return &w.ElevationFt }),
			record.Optional("frequency_mhz", megahertz,
				func(w *Waypoint) *opt.Value[uint32] { return &w.FrequencyHz }),
		})
}

// FindingFields lists the fields of a finding.
func FindingFields() record.Schema[Finding] {
	return record.Schema[Finding]{
		record.String("file", func(f *Finding) *string { return &f.File }),
		record.Value("offset", record.Int[int64](quantity.Number{}),
			func(f *Finding) *int64 { return &f.Offset }),
		record.String("ident", func(f *Finding) *string { return &f.Ident }),
		record.String("field", func(f *Finding) *string { return &f.Field }),
		record.String("problem", func(f *Finding) *string { return &f.Problem }),
	}
}

// Sighting is an airport with its distance and bearing from some point.
type Sighting struct {
	Airport
	Neighbour
}

// SightingFields lists the fields of an airport, and with near set its distance
// and bearing.
func SightingFields(near bool) record.Schema[Sighting] {
	fields := record.Embed(AirportFields(), func(s *Sighting) *Airport { return &s.Airport })
	if !near {
		return fields
	}
	return slices.Insert(fields, slices.Index(fields.Names(), "frequencies"),
		record.Value("distance_nm", record.Converted(quantity.Metres,
			quantity.Number{Unit: quantity.NauticalMiles, Places: 1}),
			func(s *Sighting) *float64 { return &s.DistanceM }),
		record.Derived("bearing_deg", record.Int[int](quantity.Number{}),
			func(s *Sighting) (int, bool) { return int(math.Round(s.BearingDeg)) % 360, true }))
}
