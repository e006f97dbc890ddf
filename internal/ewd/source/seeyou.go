package source

import (
	"fmt"
	"math"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/seeyou"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/sheet"
)

// seeYou reads SeeYou's waypoint files (.cup).
type seeYou struct{}

func (seeYou) Detect(start *Sample) bool {
	return start.HasHeader(func(h sheet.Header) bool {
		return h.Has("code", "style") && h.Index("name", "title") >= 0 &&
			h.Index("lat", "latitude") >= 0
	})
}

type cupColumns struct {
	name, code, country, lat, lon, elevation, style  sheet.Column
	direction, length, width, frequency, description sheet.Column
}

func findCUPColumns(h sheet.Header) *cupColumns {
	return &cupColumns{
		name:        h.Column("name", "title"),
		code:        h.Column("code"),
		country:     h.Column("country"),
		lat:         h.Column("lat", "latitude"),
		lon:         h.Column("lon", "longitude"),
		elevation:   h.Column("elev", "elevation"),
		style:       h.Column("style"),
		direction:   h.Column("rwdir", "direction"),
		length:      h.Column("rwlen", "length"),
		width:       h.Column("rwwidth", "width"),
		frequency:   h.Column("freq", "frequency"),
		description: h.Column("desc", "description"),
	}
}

func (seeYou) Read(in *Input, list *List) error {
	list.Origin = Informal
	rows, err := in.openSheet(sheet.Named("code", "style"))
	if rows == nil {
		return err
	}
	columns := findCUPColumns(rows.Header)
	rows.Skip = func(line string) bool { return strings.HasPrefix(line, "*") }
	rows.Stop = func(line string) bool {
		return strings.HasPrefix(strings.TrimLeft(line, `" `), "-----Related Tasks")
	}
	rows.Spill = columns.description.Index == len(rows.Header)-1
	for in.Log.Err() == nil && rows.Next() {
		r := cupRow{Cells: Cells{sheet: rows}, cupColumns: columns, in: in}
		if point := r.read(); r.OK() {
			list.Airports = append(list.Airports, point)
		} else {
			in.Log.Bad(rows.Place(), r.err)
		}
	}
	return rows.Err()
}

// cupRow reads a point. A bad optional field costs only itself.
type cupRow struct {
	Cells
	*cupColumns
	in    *Input
	point *Airport
}

func (r *cupRow) read() *Airport {
	r.point = &Airport{Country: r.Text(r.country), Place: r.Place()}
	r.point.Ident = r.Text(r.code)
	r.point.Name = r.Text(r.name)
	r.point.Position = r.Position(r.lat, r.lon)
	if !r.OK() {
		return nil
	}
	elevation, _ := r.optional(r.elevation, ewd.Elevation, quantity.Metres, "the elevation")
	r.point.ElevationFt = rounded[int16](elevation)
	number, _ := r.optional(r.style, quantity.Number{Max: 99}, nil, "the style")
	switch style := seeyou.Style(number.V); {
	case style == seeyou.GrassAirfield, style == seeyou.SolidAirfield, style == seeyou.GlidingField:
		r.readAirfield(ewd.Airfield, style)
	case style == seeyou.Outlanding && r.in.Options.Outlandings:
		r.readAirfield(ewd.Unspecified, style)
	default:
		r.readPoint(style)
	}
	return r.point
}

// optional returns a number, or reports that it is unusable and what is lost.
func (r *cupRow) optional(
	column sheet.Column, n quantity.Number, unit *quantity.Unit, lost string,
) (v opt.Value[float64], ok bool) {
	text := r.Text(column)
	if text == "" {
		return v, true
	}
	value, err := n.Parse(text, quantity.Style{Unit: unit})
	if err != nil {
		r.in.Log.Warnf(r.Place(), column.Name, "%w; %s is left out", err, lost)
		r.remark(Remark{Kind: BadValue, Field: column.Name, Text: text})
		return v, false
	}
	return opt.Of(value), true
}

func (r *cupRow) remark(remark Remark) { r.point.Remarks = append(r.point.Remarks, remark) }

func (r *cupRow) hertz(unit *quantity.Unit) opt.Value[uint32] {
	mhz, _ := r.optional(r.frequency, ewd.Megahertz, unit, "the frequency")
	return opt.If(ewd.ToHertz(mhz.V), mhz.V > 0)
}

func (r *cupRow) readPoint(style seeyou.Style) {
	r.point.Waypoint = opt.Of(style.PointType())
	switch style {
	case seeyou.VOR:
		r.point.FrequencyHz = r.hertz(quantity.Megahertz)
	case seeyou.NDB:
		r.point.FrequencyHz = r.hertz(quantity.Kilohertz)
	default:
	}
}

func (r *cupRow) readAirfield(kind ewd.Kind, style seeyou.Style) {
	r.point.Kind = kind
	if hz := r.hertz(quantity.Megahertz); hz.OK {
		r.point.Frequencies = []ewd.Frequency{{Hz: hz.V}}
	}
	if text := r.Text(r.description); text != "" {
		r.point.Sections = []ewd.Section{{Type: ewd.TextSection, Text: text}}
	}
	r.readRunway(style.Surface())
}

func (r *cupRow) readRunway(surface string) {
	const lost = "the runway"
	compass := quantity.Number{Unit: quantity.Degrees, Max: 360}
	direction, directionOK := r.optional(r.direction, compass, nil, lost)
	length, lengthOK := r.optional(r.length, ewd.Length, quantity.Metres, lost)
	width, widthOK := r.optional(r.width, ewd.Length, quantity.Metres, lost)
	switch {
	case !directionOK || !lengthOK || !widthOK:
	case direction.V == 0 && length.V == 0: // how these files say that there is none
	case !direction.OK:
		r.remark(Remark{Kind: NoDesignation, Field: "runways", Text: r.Text(r.length)})
	default:
		designation, _, _ := ewd.NearestDesignation(
			fmt.Sprintf("%03.0f", math.Round(direction.V)), "")
		r.point.Runways = []ewd.Runway{{
			Designation: designation,
			LengthFt:    rounded[uint16](length).V,
			WidthFt:     rounded[uint16](width).V,
			Surface:     surface,
		}}
	}
}
