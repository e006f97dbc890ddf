package source

import (
	"regexp"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/table"
	"avtool/internal/table/rows"
)

// seeYou reads SeeYou's waypoint files (.cup).
type seeYou struct{}

func (seeYou) Format() string { return "a SeeYou file" }

func (seeYou) Detect(start *Sample) bool {
	return lacksCUPHeader(start.table) || start.HasHeader(isCUPHeader)
}

func isCUPHeader(h Header) bool {
	return h.Has("code", "style") && h.Index("name", "title") >= 0 && h.Index("lat", "latitude") >= 0
}

// cupTitles are the columns of a file that has no header.
var cupTitles = strings.Split(
	"name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc", ",")

// cupPoint matches a row of a point, up to its style.
var cupPoint = sync.OnceValue(func() *regexp.Regexp {
	const cell = `\s*("[^"]*"|[^,]*)\s*,`
	const position = `\s*"?\d{4}\.\d+[NS]"?\s*,\s*"?\d{5}\.\d+[EW]"?\s*,`
	return regexp.MustCompile(`^` + cell + cell + cell + position + cell + `\s*\d`)
})

// lacksCUPHeader reports whether the first line that is not a comment is a
// waypoint.
func lacksCUPHeader(t *table.Table) bool {
	line := firstRow(t, "*")
	return strings.ContainsAny(line, "0123456789") && cupPoint().MatchString(line)
}

type cupColumns struct {
	name, code, country, lat, lon, elevation, style  Column
	direction, length, width, frequency, description Column
}

func findCUPColumns(h Header) *cupColumns {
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

func (seeYou) Read(in *File, list *List) error {
	list.Origin = Informal
	layout, _ := findHeader(in.table, isCUPHeader)
	if lacksCUPHeader(in.table) {
		layout = in.table.Headerless(cupTitles)
	}
	var tasks taskReader
	titles := Header(layout.Header.Titles)
	scanner, err := in.table.Scan(layout, table.ScanOptions{
		IsSingleLine: func(line string) bool { return tasks.hasStarted || strings.HasPrefix(line, "*") || startsTasks(line) },
		Intercept:    func(row *rows.Row) bool { return tasks.take(row) || isCUPComment(row.String(), row.Location, in.Log) },
		Spill:        findCUPColumns(titles).description.Index == len(titles)-1,
	})
	if err != nil {
		return err
	}
	columns := findCUPColumns(scanner.Titles)
	for scanner.Next() {
		r := cupRow{Cells: Cells{scanner: scanner}, cupColumns: columns, in: in}
		if r.isVersion() {
			continue
		}
		if point := r.read(); r.OK() {
			list.Places = append(list.Places, point)
		} else {
			in.Log.BadRecord(r.Location(), r.err)
		}
	}
	if err := scanner.Close(); err != nil || !in.Options.IsPlan {
		return err
	}
	if list.Routes = tasks.routes(list.Places); list.Routes == nil {
		return diag.Errorf("", "this SeeYou file has no task; --via makes a route of idents")
	}
	return nil
}

// isCUPComment reports whether a line is a comment. It warns if the line also
// looks like a waypoint.
func isCUPComment(line string, location diag.Location, log *diag.Log) bool {
	rest, isComment := strings.CutPrefix(line, "*")
	if isComment && cupPoint().MatchString(rest) {
		name, _, _ := strings.Cut(line, ",")
		log.Warnf(location, "name",
			"%s starts with *, so the row is a comment; "+
				"to keep the point, put quotes around its whole name",
			diag.Quote(name))
	}
	return isComment
}
