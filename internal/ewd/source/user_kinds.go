package source

import (
	"math"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// pointKind is the kind of an airport, or the type of a waypoint that is not an
// airport.
type pointKind struct {
	airport  ewd.Kind
	waypoint opt.Value[ewd.WaypointType]
	isClosed bool
}

// kindWords are the common names of each kind, normalized by
// record.NormalizeName.
var kindWords = map[ewd.Kind]string{
	ewd.MajorAirport: "largeairport international internationalairport intl major large",
	ewd.MediumAirport: "mediumairport regional regionalairport flughafen aéroport " +
		"aeropuerto aeroporto",
	ewd.Airfield: `smallairport airstrip strip aerodrome field airpark landingstrip grassstrip grass
bushstrip gliderport glider gliding gliderfield glidingfield glidingsite glidersite altiport
flugplatz segelflugplatz landeplatz aérodrome aeródromo aviosuperficie vliegveld`,
	ewd.PrivateAirfield: "private privatestrip privateairstrip privatefield farmstrip farm " +
		"pvt privat privé",
	ewd.UltralightField: "ultralight microlight microlightfield microlightstrip ul ulm ulplatz",
	ewd.Heliport:        "helipad heli helicopter helistop hélistation helipuerto eliporto",
	ewd.SeaplaneBase:    "seaplane water waterdrome wateraerodrome floatplane hydrobase",
}

func parseKind(text string) (pointKind, error) {
	kind, err := ewd.Kinds.ParseOrNumber(text, math.MaxUint8)
	if err == nil {
		return pointKind{airport: kind}, nil
	}
	key := record.NormalizeName(text)
	for kind, words := range kindWords {
		if slices.Contains(strings.Fields(words), key) {
			return pointKind{airport: kind}, nil
		}
	}
	if waypointType, parseErr := ewd.WaypointTypes.Parse(text); parseErr == nil {
		return pointKind{waypoint: opt.Of(waypointType)}, nil
	}
	switch key {
	case "closed", "disused":
		return pointKind{isClosed: true}, nil
	case "waypoint", "turnpoint":
		return pointKind{waypoint: opt.Of(ewd.WaypointType(ewd.Unspecified))}, nil
	}
	return pointKind{}, err
}
