package ogn

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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

// BoxFilters returns the server-side filters for a box. A server needs two for one that crosses 180°.
func BoxFilters(box geo.Box) []string {
	filter := func(west, east float64) string { return fmt.Sprintf("a/%g/%g/%g/%g", box.North, west, box.South, east) }
	if box.West > box.East {
		return []string{filter(box.West, 180), filter(-180, box.East)}
	}
	return []string{filter(box.West, box.East)}
}

// IgnoresFilter reports whether a server's line says that its port sends everything, whatever the filter.
func IgnoresFilter(line string) bool {
	return strings.HasPrefix(line, "#") && strings.Contains(line, "No user-specified filters")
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
// unverified, server GLIDERN1". It compares whole words, and skips the client's own call.
func ParseLoginResponse(line, call string) LoginResponse {
	isSeparator := func(c rune) bool { return c != '-' && !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	words := strings.FieldsFunc(strings.ToLower(line), isSeparator)
	if at := slices.Index(words, strings.ToLower(call)); at >= 0 {
		words = slices.Delete(words, at, at+1)
	}
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, word) })
	}
	switch {
	case !strings.HasPrefix(line, "#") && IsLine(line), has("logresp") && has("verified", "unverified"):
		return Accepted
	case has("full", "many", "busy"):
		return Busy
	case has("logresp", "invalid", "allowed", "refused", "denied", "rejected", "failed", "error", "errors"):
		return Refused
	}
	return NoResponse
}
