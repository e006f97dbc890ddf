package source

import (
	"math"
	"slices"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// statedKind is a kind of airport, or of a point for the waypoint file alone.
type statedKind struct {
	airport  ewd.Kind
	waypoint opt.Value[ewd.WaypointType]
	isClosed bool
}

// kindWords are what people call the kinds, as record.Key gives them.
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

func parseKind(text string) (statedKind, error) {
	kind, err := ewd.Kinds.ParseOrNumber(text, math.MaxUint8)
	if err == nil {
		return statedKind{airport: kind}, nil
	}
	key := record.NormalizeName(text)
	for kind, words := range kindWords {
		if slices.Contains(strings.Fields(words), key) {
			return statedKind{airport: kind}, nil
		}
	}
	if waypointType, notOne := ewd.WaypointTypes.Parse(text); notOne == nil {
		return statedKind{waypoint: opt.Of(waypointType)}, nil
	}
	switch key {
	case "closed", "disused":
		return statedKind{isClosed: true}, nil
	case "waypoint", "turnpoint":
		return statedKind{waypoint: opt.Of(ewd.WaypointType(ewd.Unspecified))}, nil
	}
	return statedKind{}, err
}
