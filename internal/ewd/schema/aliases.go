package schema

import "strings"

// The header aliases of a runway's columns. Foreign-language names usually
// head lengths in metres, so they match only when the header states a unit.
var (
	RunwayNames  = strings.Fields("runway rwy runway_designation piste pista bahn baan")
	SurfaceNames = strings.Fields(
		"runway_surface rwy_surface belag oberfläche revêtement superficie")
	LengthNames       = strings.Fields("runway_length rwy_length len")
	WidthNames        = strings.Fields("runway_width rwy_width")
	MetricLengthNames = strings.Fields(
		"länge bahnlänge pistenlänge longueur lunghezza lengte längd długość")
	MetricWidthNames = strings.Fields(
		"breite bahnbreite largeur larghezza breedte bredd ancho szerokość")

	metricElevationNames = strings.Fields(
		"höhe hoehe platzhöhe élévation elevación altitud altitudine quota hoogte höjd " +
			"høyde wysokość")
)

var identNames = []string{
	"airport_ident", "icao", "icao_code", "code", "identifier", "airport", "id", "oaci",
	"code_oaci", "kennung",
}
