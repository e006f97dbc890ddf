package source

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/table/rows"
)

// openAIP reads openAIP's airports, navaids and reporting points. They come as a
// JSON array, as a page of its API, or as GeoJSON features.
type openAIP struct{}

func (openAIP) Format() string { return "an export from openAIP" }

// openAIPMeasure matches an elevation or a frequency with a numeric unit.
var openAIPMeasure = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(elevation|frequency)"\s*:\s*\{[^{}]*"unit"\s*:\s*\d`)
})

// openAIPCode matches a numeric type, or the flag of a reporting point.
var openAIPCode = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"type"\s*:\s*\d|"compulsory"\s*:`)
})

func (openAIP) Detect(start *Sample) bool {
	text := strings.TrimSpace(start.Text)
	isJSON := strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
	if !isJSON || !strings.Contains(text, `"geometry"`) || !openAIPCode().MatchString(text) {
		return false
	}
	return openAIPMeasure().MatchString(text) || (strings.Contains(text, `"_id"`) && strings.Contains(text, `"country"`))
}

func (openAIP) Read(in *File, list *List) error {
	list.Origin = Published
	shapes := 0
	err := tree.ReadJSONLists(in.Input, []string{"features", "items"}, func(v tree.Value) error {
		coordinates, isPoint := rows.PointOf(&v)
		switch {
		case isPoint:
			r := openAIPRecord{Value: v, file: in.Name}
			if properties, isFeature := v.Member("properties"); isFeature {
				r.Items = properties.Items
			}
			if err := r.addTo(list, coordinates); err != nil {
				in.Log.BadRecord(v.Location, err)
			} else {
				in.Log.GoodRecord()
			}
		case v.Has("geometry"):
			shapes++
		default:
			in.Log.BadRecordf(v.Location, "geometry", "missing")
		}
		return in.Log.Err()
	})
	in.reportSkipped(shapes, "shape")
	return err
}

// openAIPRecord is one airport or point. Like Cells, it keeps the first error.
type openAIPRecord struct {
	tree.Value
	file string
	err  error
}

func (r *openAIPRecord) addTo(list *List, coordinates []tree.Value) error {
	if len(coordinates) < 2 {
		return diag.Errorf("coordinates", "a point needs [longitude, latitude]")
	}
	var point mapPoint
	r.err = point.setPosition(coordinates[1].Text, coordinates[0].Text, "")
	a := &Place{Location: r.Location, Country: r.TextOf("country")}
	if countries, _ := r.Member("country"); len(countries.Items) > 0 {
		a.Country = countries.Items[0].Text
	}
	a.Name = strings.TrimSpace(r.TextOf("name"))
	a.Position = point.position
	a.ElevationFt = r.elevation(r.Value)

	var runways []*Runway
	switch {
	case r.Has("identifier"):
		r.readNavaid(a)
	case r.Has("compulsory"):
		a.Ident = a.Name
		a.Waypoint = opt.Of(ewd.ReportingPoint)
	case !r.Has("type") || slices.ContainsFunc(openAIPOtherKeys, r.Has):
		a.Ident = a.Name
		a.Waypoint = opt.Of(ewd.WaypointType(ewd.Unspecified))
	default:
		r.readAirport(a)
		runways = r.runways(a)
	}
	if r.err == nil {
		list.Places = append(list.Places, a)
		list.Runways = append(list.Runways, runways...)
	}
	return r.err
}

// codeOf returns the numeric code in a member of v. Some tools, such as pandas,
// save the integer 2 as 2.0.
func codeOf(v tree.Value, key string) string { return strings.TrimSuffix(v.TextOf(key), ".0") }

// lookUp returns the entry of a table for the code in a member of v.
func lookUp[T any](table []T, v tree.Value, key string) (entry T, found bool) {
	if code, ok := quantity.ParseDigits(codeOf(v, key)); ok && code < len(table) {
		return table[code], true
	}
	return entry, false
}

// measure reads an object with a value and a unit, in the unit of n.
func (r *openAIPRecord) measure(v tree.Value, field string, units []*quantity.Unit, n quantity.Number) opt.Value[float64] {
	text := v.TextOf("value")
	if text == "" {
		return opt.Value[float64]{}
	}
	unit, _ := lookUp(units, v, "unit")
	if unit == nil {
		r.err = cmp.Or(r.err, diag.Errorf(field+".unit", "unknown code %s", diag.Quote(v.TextOf("unit"))))
		return opt.Value[float64]{}
	}
	number, err := n.Parse(text, quantity.Style{Unit: unit, Decimal: quantity.DecimalPoint})
	r.err = cmp.Or(r.err, diag.InField(field, err))
	return opt.If(number, err == nil)
}

func (r *openAIPRecord) feet(parent tree.Value, key string, n quantity.Number) opt.Value[float64] {
	v, _ := parent.Member(key)
	return r.measure(v, key, openAIPLengthUnits, n)
}

func (r *openAIPRecord) elevation(parent tree.Value) opt.Value[int16] {
	const seaLevel = "1"
	v, _ := parent.Member("elevation")
	if datum := codeOf(v, "referenceDatum"); datum != "" && datum != seaLevel {
		r.err = cmp.Or(r.err, diag.Errorf("elevation.referenceDatum", "code %s is not sea level", diag.Quote(datum)))
	}
	return rounded[int16](r.feet(parent, "elevation", ewd.Elevation))
}

func (r *openAIPRecord) hertz(v tree.Value) opt.Value[uint32] {
	mhz := r.measure(v, "frequency", openAIPFrequencyUnits, ewd.Megahertz)
	return opt.If(ewd.ToHertz(mhz.V), mhz.OK)
}

func (r *openAIPRecord) readNavaid(a *Place) {
	a.Ident = r.TextOf("identifier")
	frequency, _ := r.Member("frequency")
	a.FrequencyHz = r.hertz(frequency)
	a.Waypoint = opt.Of(ewd.OtherBeacon)
	if symbol, isKnown := lookUp(openAIPNavaids, r.Value, "type"); isKnown {
		a.Waypoint = kindOfSymbol(symbol).waypoint
	} else {
		a.Record(report.Change{Field: "kind", Old: r.TextOf("type"), Reason: report.BadValue})
	}
}

func (r *openAIPRecord) readAirport(a *Place) {
	a.Codes = Codes{ICAO: r.TextOf("icaoCode"), Local: r.TextOf("altIdentifier"), IATA: r.TextOf("iataCode")}
	a.Ident = cmp.Or(a.Codes.ICAO, a.Codes.Local)
	a.Key = fmt.Sprint(r.file, "/", r.TextOf("_id"), a.Name, a.Position)
	a.Closed = codeOf(r.Value, "type") == fmt.Sprint(openAIPClosed)
	var isKnown bool
	if a.Kind, isKnown = lookUp(openAIPKinds, r.Value, "type"); !isKnown {
		a.recordUnknownKind(r.TextOf("type"))
	}
	if a.Kind == ewd.Airfield && r.TextOf("private") == "true" {
		a.Kind = ewd.PrivateAirfield
	}
	frequencies, _ := r.Member("frequencies")
	for _, v := range frequencies.Items {
		service, isKnown := lookUp(openAIPServices, v, "type")
		if !isKnown && v.Has("type") {
			a.Record(report.Change{Field: "frequencies.type", Old: v.TextOf("type"), Reason: report.BadValue})
		}
		a.Frequencies = append(a.Frequencies, ewd.Frequency{Hz: r.hertz(v).V, Type: service, Description: v.TextOf("name")})
	}
}

// runways returns the airport's runways. openAIP lists each direction separately.
func (r *openAIPRecord) runways(a *Place) (runways []*Runway) {
	list, _ := r.Member("runways")
	if len(list.Items) > 2*ewd.MaxCount {
		r.err = cmp.Or(r.err, diag.Errorf("runways", "an airport holds %d at most", ewd.MaxCount))
		return nil
	}
	for _, v := range list.Items {
		runways = append(runways, r.runwayDirection(v, a))
	}
	// Parallel runways may share their numbers, so directions that are alike are paired first.
	runways = pairDirections(runways, func(a, b *Runway) bool { return a.Surface == b.Surface && a.LengthFt == b.LengthFt })
	runways = pairDirections(runways, func(a, b *Runway) bool { return a.Surface == b.Surface })
	return pairDirections(runways, func(_, _ *Runway) bool { return true })
}

func (r *openAIPRecord) runwayDirection(v tree.Value, a *Place) *Runway {
	const active = "0"
	dimension, _ := v.Member("dimension")
	runway := &Runway{
		Key:      a.Key,
		Closed:   cmp.Or(codeOf(v, "operations"), active) != active,
		LengthFt: rounded[uint16](r.feet(dimension, "length", ewd.Length)).V,
		WidthFt:  rounded[uint16](r.feet(dimension, "width", ewd.Width)).V,
	}
	surface, _ := v.Member("surface")
	var isKnown bool
	if runway.Surface, isKnown = lookUp(openAIPSurfaces, surface, "mainComposite"); !isKnown && surface.Has("mainComposite") {
		a.Record(report.Change{Field: "runways.surface", Old: surface.TextOf("mainComposite"), Reason: report.BadValue})
	}
	end := &runway.Ends[0]
	end.Name, runway.Ends[1].Name, _ = strings.Cut(v.TextOf("designator"), "/")
	end.HeadingDeg = opt.If(quantity.ParseFloat(v.TextOf("trueHeading")))
	threshold, _ := v.Member("thresholdLocation")
	if coordinates, isPoint := rows.PointOf(&threshold); isPoint && len(coordinates) >= 2 {
		var point mapPoint
		r.err = cmp.Or(r.err, diag.InField("thresholdLocation", point.setPosition(coordinates[1].Text, coordinates[0].Text, "")))
		end.Position = opt.Of(point.position)
		end.ElevationFt = r.elevation(threshold)
	}
	return runway
}

// pairDirections joins each two single directions that are reciprocal and pass a test.
func pairDirections(runways []*Runway, areAlike func(a, b *Runway) bool) []*Runway {
	for i := 0; i < len(runways); i++ {
		a := runways[i]
		isReciprocal := func(b *Runway) bool {
			areSingle := a.Ends[1].Name == "" && b.Ends[1].Name == ""
			return areSingle && a.Closed == b.Closed && areAlike(a, b) && areOpposite(a.Ends[0].Name, b.Ends[0].Name)
		}
		j := slices.IndexFunc(runways[i+1:], isReciprocal)
		if j < 0 {
			continue
		}
		b := runways[i+1+j]
		a.Ends[1] = b.Ends[0]
		if a.Ends[1].Name < a.Ends[0].Name {
			a.Ends[0], a.Ends[1] = a.Ends[1], a.Ends[0]
		}
		a.LengthFt = min(cmp.Or(a.LengthFt, b.LengthFt), cmp.Or(b.LengthFt, a.LengthFt))
		a.WidthFt = cmp.Or(a.WidthFt, b.WidthFt)
		a.Surface = cmp.Or(a.Surface, b.Surface)
		runways = slices.Delete(runways, i+1+j, i+2+j)
	}
	return runways
}

// areOpposite reports whether two names, such as 09L and 27R, are the ends of one runway.
func areOpposite(a, b string) bool {
	first, _, hasFirst := ewd.NearestDesignation(a, "")
	second, _, hasSecond := ewd.NearestDesignation("", b)
	return hasFirst && hasSecond && first == second && strings.HasSuffix(a, "C") == strings.HasSuffix(b, "C")
}
