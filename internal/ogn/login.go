package ogn

import (
	"fmt"
	"slices"
	"strings"

	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Login is a read-only login to an APRS-IS server, such as OGN's.
type Login struct {
	Call, Version, Filter string
}

// KeepAlive is a comment line that keeps the connection open.
const KeepAlive = "# keepalive"

// RangeFilter returns the server-side filter for everything within a distance
// of a point.
func RangeFilter(centre geo.Point, metres float64) string {
	number := func(v float64, places int) []byte { return quantity.AppendDecimal(nil, v, places) }
	return fmt.Sprintf(
		"r/%s/%s/%s",
		number(centre.Lat, 5),
		number(centre.Lon, 5),
		number(metres/1000, 3),
	)
}

// Line returns the login line. The passcode -1 makes the login read-only.
func (l Login) Line() string {
	line := "user " + l.Call + " pass -1 vers avtool " + l.Version
	if l.Filter != "" {
		line += " filter " + l.Filter
	}
	return line
}

// LoginResponse classifies a line that the server sends after a login.
type LoginResponse uint8

// The login responses.
const (
	NoResponse LoginResponse = iota // a greeting or a keepalive
	Accepted
	Refused
	Busy // the client should retry
)

// ParseLoginResponse classifies a server's line, such as "# logresp N0CALL
// unverified, server GLIDERN1".
func ParseLoginResponse(line string) LoginResponse {
	line = strings.ToLower(line)
	has := func(words ...string) bool {
		return slices.ContainsFunc(words,
			func(word string) bool { return strings.Contains(line, word) })
	}
	switch {
	case !strings.HasPrefix(line, "#") && IsLine(line):
		return Accepted
	case has(" full", "too many", "busy"):
		return Busy
	case has("invalid", "not allowed", "refused", "denied", "rejected", "failed", "error"):
		return Refused
	case has("logresp") && has("verified"):
		return Accepted
	case has("logresp"):
		return Refused
	}
	return NoResponse
}
