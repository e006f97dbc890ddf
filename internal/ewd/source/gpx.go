package source

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record/tree"
)

// gpx reads the waypoints of a GPX file, and its routes.
type gpx struct{}

func (gpx) Format() string { return "a GPX file" }

func (gpx) Detect(start *Sample) bool { return start.XMLRoot() == "gpx" }

func (gpx) Read(in *File, list *List) error {
	list.Origin = Informal
	x := tree.OpenXML(in.Input)
	var routes []gpxRoute
	tracks := 0
	routeDepth := 0 // of the open rte element, or 0
	for in.Log.Err() == nil && x.Next() {
		if x.Depth() <= routeDepth {
			routeDepth = 0
		}
		isInRoute := in.Options.IsPlan && routeDepth > 0 && x.Depth() == routeDepth+1
		switch name := x.Name(); {
		case name == "trk":
			tracks++
		case name == "rte":
			routes = append(routes, gpxRoute{})
			routeDepth = x.Depth()
		case name == "wpt":
			if v, ok := x.Value(); ok {
				p, err := gpxPoint(v)
				in.addPoint(list, p, err)
			}
		case isInRoute && (name == "rtept" || name == "name"):
			if v, ok := x.Value(); ok {
				routes[len(routes)-1].add(v, &in.Options)
			}
		}
	}
	if in.Options.IsPlan {
		for _, r := range routes {
			r.describeFrom(list.Places)
			list.Routes = append(list.Routes, r.Route)
		}
	} else {
		in.reportSkipped(len(routes), "route")
	}
	if list.Routes == nil {
		in.reportSkipped(tracks, "track")
	}
	return x.Err()
}

func gpxPoint(v tree.Value) (*mapPoint, error) {
	p := &mapPoint{
		label:       v.TextOf("name"),
		description: cmp.Or(v.TextOf("desc"), v.TextOf("cmt")),
		symbols:     []string{v.TextOf("type"), v.TextOf("sym")},
		location:    v.Location,
	}
	// SkyDemon puts the code in the sym element.
	if symbol := v.TextOf("sym"); isCode(symbol) && kindOfSymbol(symbol) == kindOfSymbol("") {
		p.ident = symbol
	}
	return p, p.setPosition(v.TextOf("lat"), v.TextOf("lon"), v.TextOf("ele"))
}

// gpxRoute is a route that is read one element at a time, because it may be long.
type gpxRoute struct{ Route }

func (r *gpxRoute) add(element tree.Value, options *Options) {
	if element.Key == "name" {
		r.Name = element.Text
		return
	}
	p, err := gpxPoint(element)
	r.Err = cmp.Or(r.Err, diag.At(element.Location, err))
	r.Points = append(r.Points, p.place(options))
}

// describeFrom fills in each point from the waypoint with the same label and
// position. AvPlan gives names and elevations only there.
func (r *gpxRoute) describeFrom(waypoints []*Place) {
	const samePointM = 100
	byLabel := map[string][]*Place{}
	for _, w := range waypoints {
		label := cmp.Or(w.Ident, w.Name)
		byLabel[label] = append(byLabel[label], w)
	}
	for _, p := range r.Points {
		for _, w := range byLabel[cmp.Or(p.Ident, p.Name)] {
			if w.Position.Distance(p.Position) > samePointM {
				continue
			}
			if p.Name == "" || p.Name == p.Ident {
				p.Name = w.Name
			}
			if !p.ElevationFt.OK {
				p.ElevationFt = w.ElevationFt
			}
			if p.Waypoint == opt.Of(ewd.WaypointType(ewd.Unspecified)) {
				p.Kind, p.Waypoint = w.Kind, w.Waypoint
			}
		}
	}
}

func isCode(text string) bool {
	return len(text) >= 2 && len(text) <= 5 &&
		strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == ""
}
