package source

import (
	"regexp"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/record/sheet"
)

// seeYou reads SeeYou's waypoint files (.cup).
type seeYou struct{}

func (seeYou) Detect(start *Sample) bool {
	return lacksCUPHeader(start.Text) || start.HasHeader(func(h sheet.Header) bool {
		return h.Has("code", "style") && h.Index("name", "title") >= 0 &&
			h.Index("lat", "latitude") >= 0
	})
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
func lacksCUPHeader(text string) bool {
	for line := range strings.FieldsFuncSeq(text,
		func(r rune) bool { return r == '\r' || r == '\n' }) {
		if !strings.HasPrefix(line, "*") {
			return strings.ContainsAny(line, "0123456789") && cupPoint().MatchString(line)
		}
	}
	return false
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

func openCUP(in *File) (*sheet.Sheet, error) {
	if head, _ := in.Peek(in.Size()); lacksCUPHeader(string(head)) {
		return sheet.WithoutHeader(in.Input, in.Options.Read.Table, cupTitles), nil
	}
	return in.openSheet(sheet.Named("code", "style"))
}

func (seeYou) Read(in *File, list *List) error {
	list.Origin = Informal
	rows, err := openCUP(in)
	if rows == nil {
		return err
	}
	columns := findCUPColumns(rows.Header)
	rows.Skip = func(line string) bool { return isCUPComment(line, rows.Place(), in.Log) }
	rows.Stop = startsTasks
	var tasks taskReader
	if in.Options.IsPlan {
		tasks.follow(rows)
	}
	rows.Spill = columns.description.Index == len(rows.Header)-1
	for in.Log.Err() == nil && rows.Next() {
		r := cupRow{Cells: Cells{sheet: rows}, cupColumns: columns, in: in}
		if r.isVersion() {
			continue
		}
		if point := r.read(); r.OK() {
			list.Places = append(list.Places, point)
		} else {
			in.Log.BadRecord(rows.Place(), r.err)
		}
	}
	if in.Options.IsPlan {
		list.Routes = tasks.routes(list.Places)
	}
	if in.Options.IsPlan && list.Routes == nil && rows.Err() == nil {
		return diag.Errorf("", "this SeeYou file has no task; --via makes a route of idents")
	}
	return rows.Err()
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
