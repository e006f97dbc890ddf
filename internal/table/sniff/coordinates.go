package sniff

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
)

// This file infers the order, notation and hemispheres of coordinates.

// assignPair maps a column that has both coordinates, if neither has a column of
// its own. Unless isLastResort is set, most of its cells must be pairs.
func (in *inference) assignPair(isLastResort bool) {
	if !in.target.HasPosition() || in.isMapped(geo.Latitude.Name) || in.isMapped(geo.Longitude.Name) {
		return
	}
	for column, title := range in.header.Titles {
		if _, isPair := pairTitle(title); !isPair || !in.isFree(column) {
			continue
		}
		var pairs tally
		for _, row := range in.values(column, &anyValue) {
			pairs.all++
			if lat, _, err := geo.SplitPair(pairText(row, column), false); err == nil && isNumeric(lat) {
				pairs.passed++
			}
		}
		// A location is as often a town. If positions are optional, any such column may be something else.
		isRequired := in.target.Field("", geo.Latitude.Name).IsRequired
		mustBePairs := !isLastResort || !isRequired || record.NormalizeName(title) == "location"
		if pairs.isMost() || pairs.all == 0 || !mustBePairs {
			in.setField(mapping.Coordinates, column)
			in.mapping.Field(mapping.Coordinates).WarnOnly = !isRequired
			return
		}
	}
}

// pairText returns the text of a cell, or the items of a JSON array with a semicolon between them.
func pairText(row *rows.Row, column int) string {
	if row.Cell(column).Kind == rows.Nested && len(row.Members[column].Items) >= 2 {
		items := row.Members[column].Items
		return items[0].Text + "; " + items[1].Text
	}
	return row.Text(column)
}

// coordinate is a field of a mapping that gives one axis.
type coordinate struct {
	*mapping.Field
	axis geo.Axis
}

func (c coordinate) column() int { return c.Columns[0].Index() }

// coordinates returns the fields that read coordinates from columns. A pair is there twice.
func (in *inference) coordinates() (all []coordinate) {
	for i := range in.mapping.Fields {
		f := &in.mapping.Fields[i]
		switch info := in.target.Field("", f.Name); {
		case len(f.Columns) == 0:
		case f.Name == mapping.Coordinates:
			all = append(all, coordinate{Field: f, axis: geo.Latitude}, coordinate{Field: f, axis: geo.Longitude})
		case info.Axis != nil:
			all = append(all, coordinate{Field: f, axis: *info.Axis})
		}
	}
	return all
}

// PositionColumns returns the columns of the latitude and longitude, or nil if there are none.
func (r *Result) PositionColumns() (columns []int) {
	for _, name := range []string{geo.Latitude.Name, geo.Longitude.Name, mapping.Coordinates} {
		if f := r.Mapping.Field(name); f != nil && len(f.Columns) > 0 {
			columns = append(columns, f.Columns[0].Index())
		}
	}
	return columns
}

func (in *inference) completeCoordinates() {
	all := in.coordinates()
	if pair := in.mapping.Field(mapping.Coordinates); pair != nil && len(pair.Columns) > 0 && !pair.Order.OK {
		in.inferOrder(pair)
	}
	lacksHemisphere := func(c coordinate) bool { return c.Hemisphere == "" && c.HemisphereColumns == nil }
	open := slices.DeleteFunc(slices.Clone(all), func(c coordinate) bool { return !lacksHemisphere(c) })
	in.findMinutes(all)
	in.findHemisphereColumns(open)
	for _, c := range all {
		if lacksHemisphere(c) || c.HemisphereColumns != nil || slices.Contains(open, c) {
			in.takeHemisphereFromTitle(c)
		}
		in.warnOfNotation(c)
		in.warnOfLostHemisphere(c)
	}
	in.compareWithUnusedPair()
	in.warnOfDataAsHeader()
}

// compareWithUnusedPair warns if an unused column of pairs contradicts the latitude that is read.
func (in *inference) compareWithUnusedPair() {
	const toleranceDeg = 1
	f := in.mapping.Field(geo.Latitude.Name)
	if f == nil || len(f.Columns) == 0 || f.Hemisphere != "" || f.HemisphereColumns != nil || f.Notation != mapping.AnyNotation {
		return
	}
	for column, title := range in.header.Titles {
		if _, isPair := pairTitle(title); !isPair || !in.isFree(column) {
			continue
		}
		var contradictions tally
		for _, row := range in.values(column, &anyValue) {
			read, err := geo.Longitude.Parse(row.Text(f.Columns[0].Index()))
			agrees := func(lonFirst bool) bool {
				text, _, _ := geo.SplitPair(pairText(row, column), lonFirst)
				stated, err := geo.Latitude.Parse(text)
				return err != nil || math.Abs(stated-read) <= toleranceDeg
			}
			contradictions.all++
			if err == nil && !agrees(false) && !agrees(true) {
				contradictions.passed++
			}
		}
		if contradictions.isMost() {
			in.warnf(f.Name, "%s disagrees with %s, so latitude and longitude may be swapped; "+
				"to read that column instead, add --column coordinates=%d", f.Columns[0], in.describe(column), column+1)
		}
	}
}

// warnOfDataAsHeader warns if the row that a mapping gives as the header has coordinates.
func (in *inference) warnOfDataAsHeader() {
	columns := in.PositionColumns()
	isTitle := func(column int) bool { return !isNumeric(in.header.Title(column)) }
	if in.header.Row > 0 && columns != nil && !slices.ContainsFunc(columns, isTitle) {
		in.warnf("header_row", "row %d is read as the header, but has coordinates; if the table has no header, use header_row: 0", in.header.Row)
	}
}

func (in *inference) takeHemisphereFromTitle(c coordinate) {
	letter := cmp.Or(onlyHemisphere(words(in.header.Title(c.column())), c.axis), in.overridden[c.column()].hemisphere)
	if letter == geo.EastOrWest && c.HemisphereColumns == nil {
		in.fail(diag.Errorf(c.Name, "the O in %s is east in some languages and west in others; write E or W, or give the hemisphere in a mapping",
			in.describe(c.column())))
	}
	if letter != 0 && letter != geo.EastOrWest && strings.IndexByte(c.Hemisphere, letter) < 0 {
		c.Hemisphere += string(letter)
		c.Comment = "the header states the hemisphere"
	}
}

// inferOrder decides which coordinate of a pair comes first. A number beyond 90 must be a longitude.
func (in *inference) inferOrder(f *mapping.Field) {
	column := f.Columns[0].Index()
	if order, _ := pairTitle(in.header.Title(column)); order != nil {
		f.Order, f.Comment = opt.Of(*order), "the header states the order"
		return
	}
	var lonFirst, latFirst, all int
	isArray := false
	for _, row := range in.values(column, &anyValue) {
		text := pairText(row, column)
		first, second, _ := geo.SplitPair(text, false)
		swapped, _, _ := geo.SplitPair(text, true)
		a, errFirst := geo.Longitude.Parse(first)
		b, errSecond := geo.Longitude.Parse(second)
		if statesOwnOrder := first == swapped; statesOwnOrder || errFirst != nil || errSecond != nil {
			continue
		}
		all++
		isArray = isArray || row.Cell(column).Kind == rows.Nested
		isFirstBeyond, isSecondBeyond := math.Abs(a) > geo.Latitude.Limit, math.Abs(b) > geo.Latitude.Limit
		if isFirstBeyond && !isSecondBeyond {
			lonFirst++
		} else if isSecondBeyond && !isFirstBeyond {
			latFirst++
		}
	}
	// One or two rows among many may be typing errors.
	const enoughRows, majority = 3, 4
	isEnough := lonFirst >= enoughRows || 2*lonFirst >= all
	switch {
	case all == 0:
	case latFirst > 0 && latFirst >= lonFirst:
		f.Order, f.Comment = opt.Of(mapping.LatitudeFirst), "some second numbers are beyond 90"
	case lonFirst == 0:
		f.Comment = "ASSUMED latitude first, since no number is beyond 90. Otherwise add order: lon_lat"
		if isArray || in.mapping.IsBuiltIn {
			in.warnf(f.Name, "%s is read as latitude first, but such lists often have the longitude first; "+
				"if so, add --column lon/lat=%s", in.describe(column), in.header.Title(column))
		}
	case isEnough && lonFirst > majority*latFirst:
		f.Order, f.Comment = opt.Of(mapping.LongitudeFirst), "some first numbers are beyond 90"
		in.warnf(f.Name, "%s is read as longitude first, because the first number is beyond 90 in %s",
			in.describe(column), diag.Plural(lonFirst, "row"))
	default:
		f.Comment = "UNDECIDED: add order: lat_lon or order: lon_lat"
		in.fail(diag.Errorf(f.Name, "the first number is beyond 90 in %s of %s, so the order is unclear; "+
			"state it with --column lat/lon=%s or --column lon/lat=%s",
			diag.FormatCount(lonFirst), diag.Plural(all, "row"), in.header.Title(column), in.header.Title(column)))
	}
}

var sexagesimalTitle = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\bd+[.,]mm(ss)?`) })

// warnOfNotation warns if a title such as "Lat (DD.MM)" suggests that the decimals are minutes.
func (in *inference) warnOfNotation(c coordinate) {
	title := in.header.Title(c.column())
	if c.Notation != mapping.AnyNotation || !strings.ContainsAny(title, ".,") {
		return
	}
	notation := sexagesimalTitle().FindStringSubmatch(title)
	fraction := func(text string) string {
		_, digits, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
		return strings.Trim(digits, "NSEW° ")
	}
	isDecimal := func(text string) bool { return quantity.IsDigits(fraction(text)) && !strings.ContainsAny(text, "'′") }
	exceedsMinutes := func(text string) bool { return isDecimal(text) && fraction(text)[0] >= '6' }
	if notation == nil || !in.hasValue(c.column(), &anyValue, isDecimal) || in.hasValue(c.column(), &anyValue, exceedsMinutes) {
		return
	}
	key := "dd.mm" + strings.ToLower(notation[1])
	c.Comment = "ASSUMED decimal degrees. If the digits after the point are minutes, add notation: " + key
	in.warnf(c.Name, "%s is read as decimal degrees, but the title may mean that 33.54 is 33°54′; "+
		"if so, add notation: %s to the output of --show-mapping, and pass that to --mapping", diag.Quote(title), key)
}

// warnOfLostHemisphere warns of coordinates with no letter and no sign, in a column where others say S or W.
func (in *inference) warnOfLostHemisphere(c coordinate) {
	if c.Hemisphere != "" || c.Name == mapping.Coordinates {
		return
	}
	var hasNegative bool
	var bare *rows.Row
	for text, row := range in.values(c.column(), &anyValue) {
		letters := ""
		if last := text[len(text)-1]; last > '9' || text[0] > '9' {
			letters = strings.Trim(string(geo.HemisphereOf(text)), "\x00")
		}
		for _, column := range c.HemisphereColumns {
			letters += mapping.HemispheresIn(row.Text(column.Index()))
		}
		hasNegative = hasNegative || strings.IndexByte(letters, c.axis.Negative) >= 0
		if letters == "" && text[0] != '-' && bare == nil {
			bare = row
		}
	}
	if hasNegative && bare != nil {
		in.Warnings = append(in.Warnings, diag.At(bare.Location, diag.Errorf(c.Name,
			"some rows say %c, and those with no hemisphere are read as %c", c.axis.Negative, c.axis.Positive)))
	}
}
