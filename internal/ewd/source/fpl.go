package source

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// flightPlan reads Garmin's and ForeFlight's .fpl: a table of waypoints, and a route that names them.
type flightPlan struct{}

func (flightPlan) Format() string { return "a Garmin flight plan" }

func (flightPlan) Detect(start *Sample) bool { return start.XMLRoot() == "flight-plan" }

// fplKey is how a route refers to a waypoint.
type fplKey struct{ ident, kind, country string }

func fplKeyOf(v tree.Value, prefix string) fplKey {
	return fplKey{
		ident:   v.TextOf(prefix + "identifier"),
		kind:    strings.ToUpper(v.TextOf(prefix + "type")),
		country: v.TextOf(prefix + "country-code"),
	}
}

func (flightPlan) Read(in *File, list *List) error {
	list.Origin = Informal
	table := map[fplKey][]*Place{}
	var routes []tree.Value
	x := tree.OpenXML(in.Input)
	for in.Log.Err() == nil && x.Next() {
		if x.Name() != "waypoint" && x.Name() != "route" {
			continue
		}
		v, ok := x.Value()
		if !ok {
			break
		}
		if v.Key == "route" {
			routes = append(routes, v)
			continue
		}
		key := fplKeyOf(v, "")
		p := &mapPoint{
			ident:    key.ident,
			label:    cmp.Or(v.TextOf("comment"), key.ident),
			symbols:  []string{key.kind},
			location: v.Location,
		}
		err := p.setPosition(v.TextOf("lat"), v.TextOf("lon"), v.TextOf("elevation"))
		in.addPoint(list, p, err)
		if err == nil {
			table[key] = append(table[key], list.Places[len(list.Places)-1])
		}
	}
	for _, v := range routes {
		list.Routes = append(list.Routes, fplRoute(v, table))
	}
	return x.Err()
}

func fplRoute(v tree.Value, table map[fplKey][]*Place) Route {
	route := Route{Name: v.TextOf("route-name")}
	for _, item := range v.Items {
		if item.Key == "route-point" {
			key := fplKeyOf(item, "waypoint-")
			route.addNamed(key.ident, table[key], item.Location)
		}
	}
	return route
}

// addNamed adds the point that a route refers to by name. All candidates must
// be at the same position.
func (r *Route) addNamed(name string, candidates []*Place, location diag.Location) {
	const samePlaceM = 100
	fail := func(cause string) {
		r.Err = cmp.Or(r.Err,
			diag.At(location, diag.Errorf("", "the point %s %s", diag.Quote(name), cause)))
	}
	if len(candidates) == 0 {
		fail("is not among the file's waypoints")
		return
	}
	for _, other := range candidates[1:] {
		if other.Position.Distance(candidates[0].Position) > samePlaceM {
			fail("has two positions among the file's waypoints; rename one")
		}
	}
	r.Points = append(r.Points, candidates[0])
}
