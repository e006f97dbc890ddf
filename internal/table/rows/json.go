package rows

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
)

// The columns that a JSON reader adds to a record's own keys.
const (
	// KeyColumn holds the record's key in an object of records.
	KeyColumn = "_key"
	// These hold the position of a GeoJSON feature. RFC 7946, section 4, gives
	// the elevation in metres.
	LatitudeColumn  = "geometry.latitude"
	LongitudeColumn = "geometry.longitude"
	ElevationColumn = "geometry.elevation_m"
)

// IsAddedColumn reports whether a title is one of the columns above.
func IsAddedColumn(title string) bool {
	return title == KeyColumn || title == LatitudeColumn || title == LongitudeColumn || title == ElevationColumn
}

// maxKeys limits the distinct keys of a file, because every row has a cell for each.
const maxKeys = 1024

// JSON reads JSON records.
type JSON struct {
	// Features says that the records are GeoJSON features. Their columns are
	// their properties and their position.
	Features bool
	// Verbatim, if not nil, picks the records whose cells the caller does not
	// need. Their rows have only a Record.
	Verbatim func(record *tree.Value) bool
	// Expands, if not nil, picks the arrays whose items are columns too, such as
	// runways.1.name. It gets the array's dotted key and a final dot.
	Expands func(prefix string) bool
	// SkippedShapes counts the features that are not points.
	SkippedShapes int

	records *tree.JSONReader
	titles  []string
	columns map[string]int
	err     error
}

// NewJSON returns a reader of the given records.
func NewJSON(records *tree.JSONReader) *JSON {
	return &JSON{records: records, columns: map[string]int{}}
}

// Titles returns the dotted keys so far, in the order in which they first appeared.
func (j *JSON) Titles() []string { return slices.Clip(j.titles) }

// Read implements Reader.
func (j *JSON) Read(row *Row) bool {
	for {
		row.Reset()
		record, syntaxErr, err := j.records.Next()
		if err != nil {
			j.err = err
			return false
		}
		row.Location = record.Location
		row.Record = &record
		point, isPoint := []tree.Value(nil), false
		if j.Features {
			point, isPoint = PointOf(row.Record)
		}
		isLongShape := errors.Is(syntaxErr, tree.ErrTooManyValues) && record.Has("geometry")
		switch {
		case j.Features && !isPoint && (syntaxErr == nil || isLongShape):
			j.SkippedShapes++
			continue
		case syntaxErr != nil:
			row.Err = syntaxErr
		case j.Features:
			row.Err = j.addFeature(row, point)
		case record.Kind != tree.Object:
			row.Err = diag.Errorf("", "expected an object with named fields, as in {...}")
		case j.Verbatim == nil || !j.Verbatim(row.Record):
			row.Err = j.addRecord(row)
		}
		return true
	}
}

func (j *JSON) addRecord(row *Row) error {
	if key := row.Record.Key; key != "" {
		if err := j.add(row, KeyColumn, &tree.Value{Text: key, IsString: true}); err != nil {
			return err
		}
	}
	return j.addMembers(row, "", row.Record.Items)
}

func (j *JSON) addFeature(row *Row, point []tree.Value) error {
	if len(point) < 2 {
		return diag.Errorf("coordinates", "a point needs [longitude, latitude]")
	}
	properties, _ := row.Record.Member("properties")
	err := j.addMembers(row, "", properties.Items)
	for i, title := range []string{LongitudeColumn, LatitudeColumn, ElevationColumn} {
		if err == nil && i < len(point) {
			err = j.add(row, title, &point[i])
		}
	}
	return err
}

// PointOf returns the coordinates of a Point, of a MultiPoint with one point, or
// of the first of those in a GeometryCollection.
func PointOf(feature *tree.Value) (coordinates []tree.Value, isPoint bool) {
	geometry, _ := feature.Member("geometry")
	parts, _ := geometry.Member("geometries")
	for _, part := range append(parts.Items, geometry) {
		list, _ := part.Member("coordinates")
		switch kind := part.TextOf("type"); {
		case kind == "Point":
			return list.Items, true
		case kind == "MultiPoint" && len(list.Items) == 1:
			return list.Items[0].Items, true
		}
	}
	return nil, false
}

func (j *JSON) addMembers(row *Row, prefix string, members []tree.Value) error {
	for i := range members {
		member := &members[i]
		var err error
		if member.Kind == tree.Object {
			err = j.addMembers(row, prefix+member.Key+".", member.Items)
		} else {
			err = j.add(row, prefix+member.Key, member)
		}
		if err == nil && member.Kind == tree.List && j.Expands != nil && j.Expands(prefix+member.Key+".") {
			items := slices.Clone(member.Items)
			for n := range items {
				items[n].Key = strconv.Itoa(n + 1)
			}
			err = j.addMembers(row, prefix+member.Key+".", items)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *JSON) add(row *Row, title string, v *tree.Value) error {
	column, isKnown := j.columns[title]
	if !isKnown {
		if column = len(j.titles); column == maxKeys {
			return diag.Errorf("", "over the limit of %d different keys in a JSON file", maxKeys)
		}
		title = strings.Clone(title) // Otherwise it would keep its whole record in memory.
		j.columns[title] = column
		j.titles = append(j.titles, title)
	}
	for len(row.Cells) <= column {
		row.Cells = append(row.Cells, Cell{})
		row.Members = append(row.Members, nil)
	}
	if row.Cells[column].Text != "" && !j.Features {
		return diag.At(v.Location, diag.Errorf(title, "given twice"))
	}
	row.Cells[column] = cellOf(v)
	row.Members[column] = v
	return nil
}

func cellOf(v *tree.Value) Cell {
	switch {
	case v.Kind == tree.List && len(v.Items) > 0:
		return Cell{Text: "[...]", Kind: Nested}
	case v.IsString:
		return Cell{Text: v.Text, Kind: Quoted}
	}
	return Cell{Text: v.Text, Kind: Number}
}

// WouldBlock implements Reader.
func (j *JSON) WouldBlock() bool { return j.records.WouldBlock() }

// Err implements Reader.
func (j *JSON) Err() error {
	if errors.Is(j.err, io.EOF) {
		return nil
	}
	return j.err
}
