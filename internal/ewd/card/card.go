// Package card compares and updates the files on an instrument's SD card.
//
// The instrument stores the pilot's own points in the same WAYPOINT.EWD as the
// points that avtool wrote. A Manifest lists the latter, so that an update can
// replace those and keep the rest.
package card

import (
	"bytes"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// The names of the files on a card. Cards are FAT, so they are 8.3 names.
const (
	AirportsName  = "AIRPORTS.EWD"
	WaypointsName = "WAYPOINT.EWD"
	ManifestName  = "AVTOOL.MAN"
)

// Card is the content of an airport file, a waypoint file, or both.
type Card struct {
	Airports  []ewd.Airport
	Waypoints []ewd.Waypoint
}

// ReadAirports returns the usable airports of a file, and logs the rest.
func ReadAirports(name string, data []byte, log *diag.Log) ([]ewd.Airport, error) {
	file, err := ewd.Open(name, bytes.NewReader(data), int64(len(data)), nil)
	if err != nil {
		return nil, err
	}
	airports := make([]ewd.Airport, 0, file.Len())
	err = file.ReadAll(log, func(a *ewd.Airport, _ diag.Location) error {
		airports = append(airports, *a)
		return nil
	})
	return airports, err
}

// IsWaypointFile tells a waypoint file from an airport file.
func IsWaypointFile(data []byte) bool {
	return ewd.IsWaypointFile(bytes.NewReader(data), int64(len(data)))
}

// ReadWaypoints returns the usable points of a file, and logs the corrupt ones.
// Other findings are not logged, because such points are passed on as they are.
func ReadWaypoints(name string, data []byte, log *diag.Log) ([]ewd.Waypoint, error) {
	if len(data) > 0 && !IsWaypointFile(data) {
		return nil, diag.At(diag.Location{File: name}, diag.Errorf("", "not an Enigma waypoint file"))
	}
	points, findings, err := ewd.ReadWaypoints(bytes.NewReader(data), int64(len(data)), nil)
	for _, f := range findings {
		if f.Severity == ewd.Corrupt {
			log.BadRecord(diag.Location{}, f.Err(name))
		}
	}
	return points, err
}

// class separates points that can share an ident without being the same point.
type class uint8

const (
	notBeacon class = iota
	ndb
	otherBeacon
)

func classOf(t ewd.WaypointType) class {
	switch {
	case t.IsNDB():
		return ndb
	case t.IsBeacon():
		return otherBeacon
	}
	return notBeacon
}

// maxMoveM is how far a point may move and still be the same point. Beyond it,
// a beacon with the same ident is another beacon.
const maxMoveM = 100_000
