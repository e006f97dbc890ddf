package source

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// gpx reads the waypoints of a GPX file, and its routes.
type gpx struct{}

func (gpx) Format() string { return "a GPX file" }

func (gpx) Detect(start *Sample) bool { return start.XMLRoot() == "gpx" }

func (gpx) Read(in *File, list *List) error {
	list.Origin = Informal
	x := tree.OpenXML(in.Input)
	skipped := map[string]int{}
	for in.Log.Err() == nil && x.Next() {
		name := x.Name()
		isUnusedRoute := name == "rte" && !in.Options.IsPlan
		if name == "trk" || isUnusedRoute {
			skipped[name]++
			continue
		}
		if name != "wpt" && name != "rte" {
			continue
		}
		switch v, ok := x.Value(); {
		case ok && name == "wpt":
			p, err := gpxPoint(v)
			in.addPoint(list, p, err)
		case ok:
			list.Routes = append(list.Routes, gpxRoute(v, &in.Options))
		}
	}
	in.reportSkipped(skipped["rte"], "route")
	if list.Routes == nil {
		in.reportSkipped(skipped["trk"], "track")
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

func gpxRoute(v tree.Value, options *Options) Route {
	route := Route{Name: v.TextOf("name")}
	for _, item := range v.Items {
		if item.Key == "rtept" {
			p, err := gpxPoint(item)
			route.Err = cmp.Or(route.Err, diag.At(item.Location, err))
			route.Points = append(route.Points, p.place(options))
		}
	}
	return route
}

func isCode(text string) bool {
	return len(text) >= 2 && len(text) <= 5 &&
		strings.Trim(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == ""
}
