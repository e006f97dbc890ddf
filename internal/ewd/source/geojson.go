package source

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
)

// geoJSON reads the features of a GeoJSON file that are points.
type geoJSON struct{}

func (geoJSON) Detect(start *Sample) bool {
	return start.HasKey("features") || start.HasKey("geometry")
}

func (geoJSON) Read(in *File, list *List) error {
	list.Origin = Informal
	r := featureReader{in: in, lists: schema.AirportFields().Without("ident", "latitude", "longitude")}
	skipped := 0
	err := tree.ReadJSONLists(in.Input, []string{"features"}, func(feature tree.Value) error {
		in.Log.GoodRecord()
		coordinates, isPoint := pointOf(feature)
		if !isPoint {
			skipped++
		} else if a, err := r.read(feature, coordinates); err != nil {
			in.Log.BadRecord(feature.Location, err)
		} else {
			list.Places = append(list.Places, a)
		}
		return in.Log.Err()
	})
	in.reportSkipped(skipped, "shape")
	if r.unread != nil && !in.Options.IsPlan {
		in.Log.Info(in.Name + ": properties not read: " + strings.Join(r.unread, ", "))
	}
	return err
}

// pointOf returns the coordinates of a Point, or of the first Point in a
// GeometryCollection.
func pointOf(feature tree.Value) (coordinates []tree.Value, isPoint bool) {
	geometry, _ := feature.Member("geometry")
	parts, _ := geometry.Member("geometries")
	for _, part := range append(parts.Items, geometry) {
		if part.TextOf("type") == "Point" {
			list, _ := part.Member("coordinates")
			return list.Items, true
		}
	}
	return nil, false
}

type featureReader struct {
	in     *File
	lists  record.Schema[ewd.Airport] // for the runways, frequencies and sections that dump writes
	unread []string
}

func (r *featureReader) read(feature tree.Value, coordinates []tree.Value) (*Place, error) {
	if len(coordinates) < 2 {
		return nil, diag.Errorf("coordinates", "a point needs [longitude, latitude]")
	}
	p := &mapPoint{location: feature.Location}
	metres := append(coordinates, tree.Value{})[2].Text
	err := p.setPosition(coordinates[1].Text, coordinates[0].Text, metres)
	var country string
	var mhz opt.Value[float64]
	lists := tree.Value{Kind: tree.Object}
	properties, _ := feature.Member("properties")
	for _, property := range properties.Items {
		switch text := property.Text; record.NormalizeName(property.Key) {
		case "ident", "icao", "icaocode", "code":
			p.ident = cmp.Or(p.ident, text)
		case "name", "title":
			p.label = cmp.Or(p.label, text)
		case "description", "desc", "cmt":
			p.description = cmp.Or(p.description, text)
		case "kind", "type", "sym", "aeroway":
			p.symbols = append(p.symbols, text)
		case "country", "isocountry":
			country = text
		case "elevationft":
			err = cmp.Or(err, p.setElevation(text, quantity.Feet))
		case "elevationm", "ele":
			err = cmp.Or(err, p.setElevation(text, quantity.Metres))
		case "frequencymhz":
			mhz.V, mhz.OK = quantity.ParseFloat(text)
		case "frequencies", "runways", "sections":
			lists.Items = append(lists.Items, property)
		case "latitude", "longitude":
		default:
			r.noteUnread(property.Key)
		}
	}
	a := p.place(&r.in.Options)
	a.Country = country
	if hz := ewd.ToHertz(max(0, min(mhz.V, ewd.Megahertz.Max))); mhz.OK && a.Waypoint.OK {
		a.FrequencyHz = opt.Of(hz)
	} else if mhz.OK {
		a.Frequencies = []ewd.Frequency{{Hz: hz}}
	}
	if !a.Waypoint.OK && r.lists.Decode(&a.Airport, lists) != nil {
		r.in.Log.Warnf(p.location, "",
			"the runways, frequencies or sections are not in avtool's format, and were skipped")
		a.Runways, a.Frequencies, a.Sections = nil, nil, nil
	}
	return a, err
}

func (r *featureReader) noteUnread(key string) {
	const maxListed = 20
	if len(r.unread) < maxListed && !slices.Contains(r.unread, key) {
		r.unread = append(r.unread, key)
	}
}
