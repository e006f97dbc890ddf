package source

import (
	"fmt"
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/sheet"
)

// The styles of a SeeYou waypoint that matter here.
const (
	cupWaypoint       = 1
	cupGrassAirfield  = 2
	cupOutlanding     = 3
	cupGlidingField   = 4
	cupSolidAirfield  = 5
	cupVOR            = 9
	cupNDB            = 10
	cupIntersection   = 17
	cupReportingPoint = 19
)

// The surfaces that two of the styles stand for.
const grass, solid = "GRASS", "PAVED"

var cupPointTypes = map[int]ewd.WaypointType{
	cupVOR: ewd.VOR, cupNDB: ewd.NDB, cupIntersection: ewd.WaypointType(ewd.Intersection), cupReportingPoint: ewd.ReportingPoint,
}

func isCUP(rows *sheet.Sheet) bool {
	return rows.Has("code", "style") && rows.Index("name", "title") >= 0 && rows.Index("lat", "latitude") >= 0
}

type cupColumns struct {
	name, code, country, lat, lon, elevation, style  column
	direction, length, width, frequency, description column
}

func (b *Builder) readCUP(rows *sheet.Sheet) error {
	col := func(names ...string) column { return findColumn(rows, names...) }
	c := cupColumns{
		col("name", "title"), col("code"), col("country"), col("lat", "latitude"), col("lon", "longitude"),
		col("elev", "elevation"), col("style"), col("rwdir", "direction"), col("rwlen", "length"),
		col("rwwidth", "width"), col("freq", "frequency"), col("desc", "description"),
	}
	rows.Skip = func(line string) bool { return strings.HasPrefix(line, "*") }
	rows.Stop = func(line string) bool { return strings.HasPrefix(strings.TrimLeft(line, `" `), "-----Related Tasks") }
	rows.Spill = c.description.index == len(rows.Keys)-1
	for b.log.Err() == nil && rows.Next() {
		r := &row{rows: rows}
		e := &entry{stated: r.text(c.code), country: r.text(c.country), place: rows.Place(), published: true, mayRename: true, renamed: IdentRaised}
		if e.Name, e.Position = r.text(c.name), r.position(c.lat, c.lon); r.err != nil {
			b.log.Bad(e.place, r.err)
			continue
		}
		if usableIdent(e.stated) {
			e.Ident = strings.ToUpper(e.stated)
		}
		cupRow{row: r, cupColumns: &c, b: b, e: e}.read()
		b.add(*e)
	}
	return rows.Err()
}

// cupRow reads the optional fields of a point. A bad one costs only itself.
type cupRow struct {
	*row
	*cupColumns
	b *Builder
	e *entry
}

// optional returns a number, or reports that it is unusable and what is lost.
func (r cupRow) optional(c column, n quantity.Number, unit *quantity.Unit, lost string) (v opt.Value[float64], ok bool) {
	text := r.text(c)
	if text == "" {
		return v, true
	}
	value, err := n.Parse(text, quantity.Style{Unit: unit})
	if err != nil {
		r.b.log.Warn(r.e.place, diag.Errorf(c.name, "%w; %s is left out", err, lost))
		r.e.pending = append(r.e.pending, Change{Field: c.name, Old: text, Reason: BadValue})
		return v, false
	}
	return opt.Of(value), true
}

func (r cupRow) read() {
	elevation, _ := r.optional(r.elevation, ewd.Elevation, quantity.Metres, "the elevation")
	r.e.ElevationFt = rounded[int16](elevation)
	number, _ := r.optional(r.style, quantity.Number{Max: 99}, nil, "the style")
	switch style := int(number.V); {
	case style == cupGrassAirfield:
		r.airfield(ewd.Airfield, grass)
	case style == cupSolidAirfield:
		r.airfield(ewd.Airfield, solid)
	case style == cupGlidingField:
		r.airfield(ewd.Airfield, "")
	case style == cupOutlanding && r.b.options.Outlandings:
		r.airfield(ewd.Unspecified, "")
	default:
		r.e.waypoint = opt.Of(cupPointTypes[style])
		if style == cupVOR || style == cupNDB {
			r.e.frequencyHz = r.hertz(style == cupNDB)
		}
	}
}

func (r cupRow) hertz(kilohertz bool) opt.Value[uint32] {
	unit := quantity.Megahertz
	if kilohertz {
		unit = quantity.Kilohertz
	}
	mhz, _ := r.optional(r.frequency, ewd.Megahertz, unit, "the frequency")
	return opt.Value[uint32]{V: ewd.ToHertz(mhz.V), OK: mhz.V > 0}
}

func (r cupRow) airfield(kind ewd.Kind, surface string) {
	r.e.Kind = kind
	if hz := r.hertz(false); hz.OK {
		r.e.Frequencies = []ewd.Frequency{{Hz: hz.V}}
	}
	if text := r.text(r.description); text != "" {
		r.e.Sections = []ewd.Section{{Type: ewd.TextSection, Text: text}}
	}
	direction, ok1 := r.optional(r.direction, quantity.Number{Unit: quantity.Degrees, Max: 360}, nil, "the runway")
	length, ok2 := r.optional(r.length, ewd.Length, quantity.Metres, "the runway")
	width, ok3 := r.optional(r.width, ewd.Length, quantity.Metres, "the runway")
	switch {
	case !ok1 || !ok2 || !ok3:
	case direction.V == 0 && length.V == 0: // how these files say that there is none
	case !direction.OK:
		r.e.pending = append(r.e.pending, Change{Field: "runways", Old: r.text(r.length), Reason: NoDesignation})
	default:
		d, _, _ := ewd.NearestDesignation(fmt.Sprintf("%03.0f", math.Round(direction.V)), "")
		r.e.Runways = []ewd.Runway{{Designation: d, LengthFt: rounded[uint16](length).V, WidthFt: rounded[uint16](width).V, Surface: surface}}
	}
}
