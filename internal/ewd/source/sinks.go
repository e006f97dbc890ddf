package source

import (
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/ewd/schema"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/table"
	"avtool/internal/table/mapping"
)

// ListSinks returns the types of record that a list can hold, for checking the user's mappings.
func ListSinks() []table.Sink { return new(userReader).listSinks() }

// PlanSinks is like ListSinks, for a flight plan.
func PlanSinks() []table.Sink { return new(userReader).planSinks() }

func (r *userReader) listSinks() []table.Sink {
	runways := table.Of("runways", schema.RunwayRowFields(), r.addRunway)
	runways.Identifying = []string{"designation"}
	runways.IsNativeHeader = isNativeHeader
	frequencies := table.Of("frequencies", frequencyRowFields(), r.addFrequency)
	frequencies.Identifying = []string{"mhz"}
	sections := table.Of("sections", schema.SectionRowFields(), r.addSection)
	sections.Identifying = []string{"text", "base64", "file"}
	sections.IsNativeHeader = isNativeHeader
	return []table.Sink{r.airportSink(), runways, frequencies, sections, r.pointSink()}
}

func (r *userReader) planSinks() []table.Sink {
	return []table.Sink{table.Of("waypoints", planFields(), r.addPlanPoint), r.pointSink()}
}

func (r *userReader) airportSink() table.Sink {
	airports := table.Of("airports", append(airportRowFields(), codeFields()...), r.addAirport)
	airports.Identifying = []string{geo.Latitude.Name, geo.Longitude.Name, mapping.Coordinates}
	airports.Generated = []string{"ident"}
	airports.DecoderKeys = []string{"distance_nm"}
	airports.Plausible = map[string]func(string) bool{"ident": isPlausibleIdent}
	airports.RulesOut = map[string]func([]string) bool{"runway": areLengths, "designation": areLengths}
	airports.IsNativeHeader = isNativeHeader
	airports.Continue = r.continueAirport
	airports.Begin = func(m *mapping.Mapping) {
		if m.Published {
			r.list.Origin = Published
		}
	}
	addGroups(airports, func(row *airportRow) *airportRow { return row })
	return airports
}

func (r *userReader) pointSink() table.Sink {
	points := table.Of("points", pointRowFields(), r.addPoint)
	points.IsExplicit = true
	points.Begin = func(*mapping.Mapping) { r.list.Origin = Informal }
	addGroups(points, func(row *pointRow) *airportRow { return &row.airportRow })
	return points
}

func addGroups[T any](records *table.Records[T], rowOf func(*T) *airportRow) {
	table.AddGroup(records, "runways", runwayCellFields("designation"), func(rec *T, cells *runwayCells) {
		row := rowOf(rec)
		row.runwayGroups = append(row.runwayGroups, *cells)
	})
	table.AddGroup(records, "frequencies", frequencyCellFields(), func(rec *T, cells *frequencyCells) {
		row := rowOf(rec)
		row.frequencyGroups = append(row.frequencyGroups, cells.labelled()...)
	})
}

// areLengths reports whether a column with a title such as "Runway" holds lengths, and not directions.
func areLengths(values []string) bool {
	const fullCircle = 360
	longest := 0
	for _, text := range values {
		n, isNumber := quantity.ParseDigits(text)
		if !isNumber {
			return false
		}
		longest = max(longest, n)
	}
	return longest > fullCircle
}

// isPlausibleIdent tells a column of idents from one of names or row numbers.
func isPlausibleIdent(text string) bool {
	const longestPublished = 8 // such as US-10234
	return len(text) <= longestPublished && ewd.IsPrintableASCII(text) && !strings.Contains(text, " ") &&
		!quantity.IsDigits(text) && (len(text) <= ewd.MaxIdent || text == strings.ToUpper(text))
}
