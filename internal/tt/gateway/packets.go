package gateway

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"avtool/internal/aprs"
	"avtool/internal/geo"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

const (
	nullTime   = "111111z"
	ssid       = "-12"
	maxComment = 43
	maxMessage = 67
)

// objectName appends the SSID of APRStt users, if the callsign leaves room for
// it.
func objectName(call string) string {
	if name := call + ssid; len(name) <= tt.MaxName {
		return name
	}
	return call
}

func objectPacket(
	name, stamp string,
	p aprs.Position,
	symbol aprs.Symbol,
	ambiguity int,
	comment string,
) string {
	return fmt.Sprintf(";%-9s*%s%s%s", name, stamp, p.Append(nil, symbol, ambiguity), comment)
}

// packet returns the information field of a user's object report (APRS 1.01,
// chapter 11):
//
//	;WB4APR-12*211405z3755.50N708106.90WA146.520MHz HELLO/enroute
func (u *user) packet(s *site.Site) string {
	var p geo.Point
	var ambiguity int
	if u.Position != nil {
		p = geo.Point{Lat: u.Position.Latitude, Lon: u.Position.Longitude}
		ambiguity = u.Position.Ambiguity
	} else {
		p = s.Corral.V.Slot(u.Slot - 1)
		ambiguity = s.Corral.V.Ambiguity
	}
	symbol := cmp.Or(u.Symbol, cmp.Or(u.Overlay, `\`)+"A")
	comment, _ := u.comment(s.UserComment)
	return objectPacket(u.Name, u.Stamp, aprs.CoarsePositionOf(p),
		aprs.Symbol{symbol[0], symbol[1]}, ambiguity, comment)
}

// killPacket returns the packet that removes a user's object from the map (APRS 1.01, chapter 11).
func (u *user) killPacket(s *site.Site) string {
	const marker = len(";WB4APR-12")
	packet := u.packet(s)
	return packet[:marker] + "_" + packet[marker+1:]
}

// reservedToSpaces replaces the two characters that APRS reserves for TNCs.
var reservedToSpaces = strings.NewReplacer("|", " ", "~", " ")

// A keyed frequency or tone replaces these patterns in the site's default
// comment.
var (
	frequencyInText = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)\b\d{2,3}\.\d{2,4} ?MHz ?`)
	})
	toneInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\bT\d{3}\b ?`) })
)

// comment returns the text that follows the symbol, and whether it had to be
// truncated.
func (u *user) comment(defaultText string) (comment string, truncated bool) {
	var parts []string
	if u.FrequencyMHz != nil {
		parts = append(parts, fmt.Sprintf("%07.3fMHz", *u.FrequencyMHz))
		defaultText = strings.TrimSpace(frequencyInText().ReplaceAllString(defaultText, ""))

	}
	if u.CTCSSHz != nil {
		parts = append(parts, fmt.Sprintf("T%03d", int(*u.CTCSSHz)))
		defaultText = strings.TrimSpace(toneInText().ReplaceAllString(defaultText, ""))

	}
	if text := reservedToSpaces.Replace(cmp.Or(u.Text, defaultText)); text != "" {
		if parts == nil && u.Text != "" && readsAsExtension(text) {
			text = " " + text
		}
		parts = append(parts, text)
	}
	status := ""
	if u.Status != "" {
		status = "/" + u.Status
	}
	comment = strings.Join(parts, " ")
	room := maxComment - len(status)
	return comment[:min(len(comment), room)] + status, len(comment) > room
}

// readsAsExtension reports whether text that directly follows the symbol could
// be mistaken for a data extension, such as a course and speed (APRS 1.01,
// chapter 7).
func readsAsExtension(text string) bool {
	start := text[:min(3, len(text))]
	endsLikeCourse := len(text) == 3 || strings.HasPrefix(text[len(start):], "/")
	isCourse := strings.Trim(start, "0123456789") == "" && endsLikeCourse
	return isCourse ||
		start == "PHG" || start == "RNG" || start == "DFS"
}

func beaconPacket(s *site.Site) string {
	b := s.Beacon.V
	p := aprs.PositionOf(s.Position.V)
	comment := b.Comment
	if p.HasDAO() && b.Ambiguity == 0 {
		comment = string(p.AppendDAO([]byte(comment + " ")))
	}
	return objectPacket(b.Name, nullTime, p, aprs.Symbol{'/', 'r'}, b.Ambiguity, comment)
}

func messagePacket(to, from, text string) (packet string, truncated bool) {
	text = from + ": " + text
	return fmt.Sprintf(":%-9s:%s", to, text[:min(len(text), maxMessage)]), len(text) > maxMessage
}
