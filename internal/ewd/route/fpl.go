package route

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"unicode"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// flightPlan is the root of Garmin's FlightPlan v1 schema.
type flightPlan struct {
	XMLName   xml.Name      `xml:"http://www8.garmin.com/xmlschemas/FlightPlan/v1 flight-plan"`
	Waypoints []fplWaypoint `xml:"waypoint-table>waypoint"`
	Name      string        `xml:"route>route-name"`
	Index     int           `xml:"route>flight-plan-index"`
	Route     []fplKey      `xml:"route>route-point"`
}

type fplWaypoint struct {
	Ident      string `xml:"identifier"`
	Type       string `xml:"type"`
	Country    string `xml:"country-code"`
	Lat        string `xml:"lat"`
	Lon        string `xml:"lon"`
	Comment    string `xml:"comment"`
	ElevationM string `xml:"elevation,omitempty"`
}

// fplKey refers to a waypoint. Enigma files hold no countries, so Country stays empty.
type fplKey struct {
	Ident   string `xml:"waypoint-identifier"`
	Type    string `xml:"waypoint-type"`
	Country string `xml:"waypoint-country-code"`
}

const fplUserWaypoint = "USER WAYPOINT"

// WriteFlightPlan writes a route as a Garmin .fpl file.
func WriteFlightPlan(w io.Writer, points []ewd.Waypoint) error {
	plan := flightPlan{Name: fplText(points[0].Ident + " TO " + points[len(points)-1].Ident), Index: 1}
	positions := map[fplKey]geo.Point{}
	for i := range points {
		p := &points[i]
		key := fplKey{Type: fplType(p)}
		// A key must stand for one position, although a beacon's ident may recur.
		fit.OfferIdents(cmp.Or(fit.Alphanumeric(p.Ident), "WP"), p.Position, func(ident string) bool {
			key.Ident = ident
			at, isTaken := positions[key]
			if isTaken && at != p.Position {
				key.Type = fplUserWaypoint
				return false
			}
			return true
		})
		if _, isListed := positions[key]; !isListed {
			positions[key] = p.Position
			plan.Waypoints = append(plan.Waypoints, newFPLWaypoint(p, key))
		}
		plan.Route = append(plan.Route, key)
	}
	text, err := xml.MarshalIndent(plan, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func newFPLWaypoint(p *ewd.Waypoint, key fplKey) fplWaypoint {
	w := fplWaypoint{
		Ident: key.Ident,
		Type:  key.Type,
		Lat:   fmt.Sprintf("%.6f", p.Position.Lat),
		Lon:   fmt.Sprintf("%.6f", p.Position.Lon),
	}
	if strings.ContainsFunc(p.Name, unicode.IsLetter) { // Coordinates would lose their signs.
		w.Comment = fplText(p.Name)
	}
	if p.ElevationFt.OK {
		w.ElevationM = fmt.Sprintf("%.2f", quantity.Feet.To(quantity.Metres, float64(p.ElevationFt.V)))
	}
	return w
}

// fplType returns Garmin's type for a point. A navigator looks up every type but
// a user waypoint in its own database, which cannot have a generated ident.
func fplType(p *ewd.Waypoint) string {
	const longestCode = 4
	switch {
	case p.Type.IsLandable() && len(p.Ident) <= longestCode:
		return "AIRPORT"
	case p.Type.IsNDB():
		return "NDB"
	case p.Type.IsVOR():
		return "VOR"
	case ewd.Kind(p.Type) == ewd.Intersection:
		return "INT"
	}
	return fplUserWaypoint
}

// fplText returns text as the schema allows it: up to 25 capitals, digits, spaces and slashes.
func fplText(text string) string {
	const maxLength = 25
	isSeparator := func(r rune) bool { return !strings.ContainsRune("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/", r) }
	text = strings.Join(strings.FieldsFunc(strings.ToUpper(text), isSeparator), " ")
	return strings.TrimSpace(text[:min(len(text), maxLength)])
}
