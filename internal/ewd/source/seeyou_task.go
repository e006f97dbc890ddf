package source

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/rows"
)

func startsTasks(line string) bool {
	return strings.HasPrefix(strings.TrimLeft(line, `" `), "-----Related Tasks")
}

// task is a name, and then a take-off, a start, turn points, a finish and a landing. Lines
// of options follow it, and may define points of its own:
//
//	"Out and return","???","Ridge","Dam","Ridge","???"
//	Point=1,"Dam","DAM",ZA,3335.000S,01905.000E,90m,1
type task struct {
	cells        []string
	location     diag.Location
	inlinePoints []*Place
	err          error
}

// taskReader reads the part of a SeeYou file after its "Related Tasks" line.
type taskReader struct {
	hasStarted bool
	tasks      []task
}

// take reports whether a row belongs to the tasks, and adds it if so.
func (r *taskReader) take(row *rows.Row) bool {
	line := row.String()
	r.hasStarted = r.hasStarted || startsTasks(line)
	switch {
	case !r.hasStarted:
		return false
	case row.Line == "": // a workbook
		r.add(row.Texts(), row.Location)
	case strings.Count(line, ";") > strings.Count(line, ","):
		r.add(rows.SplitLine(line, ';'), row.Location)
	default:
		r.add(rows.SplitLine(line, ','), row.Location)
	}
	return true
}

func (r *taskReader) add(cells []string, location diag.Location) {
	if len(cells) < 2 || strings.HasPrefix(cells[0], "*") {
		return
	}
	switch keyword, _, _ := strings.Cut(strings.ToLower(cells[0]), "="); {
	case keyword == "options", keyword == "obszone", keyword == "starts":
	case keyword != "point":
		r.tasks = append(r.tasks, task{cells: cells, location: location})
	case len(r.tasks) > 0:
		r.tasks[len(r.tasks)-1].define(append(cells, make([]string, len(cupTitles))...)[1:], location)
	}
}

func (t *task) define(cells []string, location diag.Location) {
	const name, code, lat, lon = 0, 1, 3, 4
	p := mapPoint{label: cells[name], ident: cells[code], location: location}
	t.err = cmp.Or(t.err, diag.At(location, p.setPosition(cells[lat], cells[lon], "")))
	t.inlinePoints = append(t.inlinePoints, p.place(&Options{}))
}

func byName(points []*Place) map[string][]*Place {
	named := map[string][]*Place{}
	for _, a := range points {
		key := strings.ToLower(a.Name)
		named[key] = append(named[key], a)
	}
	return named
}

func (r *taskReader) routes(waypoints []*Place) (routes []Route) {
	shared := byName(waypoints)
	for _, t := range r.tasks {
		route := Route{Name: t.cells[0], Err: t.err}
		own := byName(t.inlinePoints)
		for _, name := range t.cells[1:] {
			key := strings.ToLower(strings.TrimSpace(name))
			switch {
			case key == "" || key == "???":
			case own[key] != nil:
				route.addNamed(name, own[key], t.location)
			default:
				route.addNamed(name, shared[key], t.location)
			}
		}
		route.Points = slices.Compact(route.Points) // The take-off is often the start too.
		if route.Points != nil || route.Err != nil {
			routes = append(routes, route)
		}
	}
	return routes
}
