package source

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// mapPoint is a point from a map or a planner. Its label may or may not be an
// ident.
type mapPoint struct {
	ident, label, description string
	// symbols may state the point's kind. The most reliable comes first.
	symbols     []string
	position    geo.Point
	elevationFt opt.Value[int16]
	location    diag.Location
}

// airportSymbols and pointSymbols are the symbol names of Garmin, Little Navmap
// and OpenStreetMap, normalized by record.NormalizeName. There are fewer than
// in kindWords, because "water" on a map means a tap.
var (
	airportSymbols = map[ewd.Kind]string{
		ewd.Airfield:        "airstrip aerodrome smallairport softfield gliderarea gliderport",
		ewd.MediumAirport:   "mediumairport",
		ewd.MajorAirport:    "largeairport",
		ewd.PrivateAirfield: "privatefield",
		ewd.UltralightField: "ultralightarea",
		ewd.Heliport:        "helipad",
		ewd.SeaplaneBase:    "seaport",
	}
	pointSymbols = map[string]ewd.WaypointType{
		"int":    ewd.WaypointType(ewd.Intersection),
		"intvrp": ewd.ReportingPoint,
		"vrp":    ewd.ReportingPoint,
		"dme":    ewd.OtherBeacon,
	}
)

// kindOfSymbol returns an unspecified waypoint for a word that states no kind.
func kindOfSymbol(symbol string) pointKind {
	key := record.NormalizeName(symbol)
	for kind, words := range airportSymbols {
		if slices.Contains(strings.Fields(words), key) {
			return pointKind{airport: kind}
		}
	}
	t, err := ewd.WaypointTypes.Parse(symbol)
	if err != nil || key == "other" {
		t = pointSymbols[key]
	}
	if t.IsLandable() {
		return pointKind{airport: ewd.Kind(t)}
	}
	return pointKind{waypoint: opt.Of(t)}
}

func (p *mapPoint) place(options *Options) *Place {
	a := &Place{Location: p.location, Waypoint: opt.Of(ewd.WaypointType(ewd.Unspecified))}
	a.Position = p.position
	a.ElevationFt = p.elevationFt
	a.Ident = strings.TrimSpace(p.ident)
	a.Name = strings.TrimSpace(p.label)
	description := strings.TrimSpace(p.description)
	if a.Ident == "" && len(a.Name) <= ewd.MaxIdent && ewd.IsPrintableASCII(a.Name) &&
		!strings.Contains(a.Name, " ") {
		// The label is the ident, so the description is the name.
		a.Ident = a.Name
		if !strings.ContainsAny(description, "<\n") {
			a.Name = cmp.Or(description, a.Name)
			description = ""
		}
	}
	for _, symbol := range p.symbols {
		if kind := kindOfSymbol(symbol); kind.waypoint != a.Waypoint {
			a.Kind = kind.airport
			a.Waypoint = kind.waypoint
			break
		}
	}
	if options.PointsAsAirfields && a.Waypoint.OK && ewd.Kind(a.Waypoint.V) == ewd.Unspecified {
		a.Kind = ewd.Airfield
		a.Waypoint.OK = false
	}
	if !a.Waypoint.OK && description != "" && !strings.Contains(description, "<") {
		a.Sections = []ewd.Section{{Type: ewd.TextSection, Text: description}}
	}
	return a
}

// setPosition reads a position, and an elevation in metres that may be empty.
func (p *mapPoint) setPosition(lat, lon, metres string) (err error) {
	if p.position.Lat, err = geo.Latitude.Parse(strings.TrimSpace(lat)); err != nil {
		return diag.InField("latitude", err)
	}
	if p.position.Lon, err = geo.Longitude.Parse(strings.TrimSpace(lon)); err != nil {
		return diag.InField("longitude", err)
	}
	return p.setElevation(metres, quantity.Metres)
}

func (p *mapPoint) setElevation(text string, unit *quantity.Unit) error {
	if text == "" {
		return nil
	}
	feet, err := ewd.Elevation.Parse(text, quantity.Style{Unit: unit, Decimal: quantity.DecimalPoint})
	p.elevationFt = rounded[int16](opt.If(feet, err == nil))
	return diag.InField("elevation", err)
}

// addPoint adds a point to the list, or logs err.
func (in *File) addPoint(list *List, p *mapPoint, err error) {
	if err != nil {
		in.Log.BadRecord(p.location, err)
		return
	}
	list.Places = append(list.Places, p.place(&in.Options))
}

// reportSkipped tells the user about the features that are not points.
func (in *File) reportSkipped(count int, what string) {
	if count > 0 {
		in.Log.Info(in.Name + ": skipped " + diag.Plural(count, what))
	}
}
