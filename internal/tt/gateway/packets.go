package gateway

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/geo"
	"avtool/internal/record"
	"avtool/internal/tt"
	"avtool/internal/tt/site"
)

const (
	nullTime   = "111111z"
	maxComment = 43
	maxMessage = 67
)

// objectName adds the SSID of APRStt users, if the call leaves room for it.
func objectName(call string) string {
	if name := call + "-12"; len(name) <= tt.MaxName {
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

// packet returns the information field of a user's object:
//
//	;WB4APR-12*211405z3755.50N708106.90WA146.520MHz HELLO/enroute
func (u *user) packet(s *site.Site) string {
	var p geo.Point
	ambiguity := 0
	if u.Position != nil {
		p = geo.Point{Lat: u.Position.Latitude, Lon: u.Position.Longitude}
		ambiguity = u.Position.Ambiguity
	} else {
		p = s.Corral.V.Slot(u.Slot - 1)
	}
	symbol := cmp.Or(u.Symbol, cmp.Or(u.Overlay, `\`)+"A")
	comment, _ := u.comment(s.UserComment)
	return objectPacket(u.Name, u.Stamp, aprs.CoarsePositionOf(p),
		aprs.Symbol{symbol[0], symbol[1]}, ambiguity, comment)
}

// reservedToSpaces takes out the two characters that APRS keeps for TNCs.
var reservedToSpaces = strings.NewReplacer("|", " ", "~", " ")

// comment returns what follows the symbol, and whether the text had to be cut.
func (u *user) comment(usualText string) (comment string, cut bool) {
	var parts []string
	if u.FrequencyMHz != nil {
		parts = append(parts, fmt.Sprintf("%07.3fMHz", *u.FrequencyMHz))
	}
	if u.CTCSSHz != nil {
		parts = append(parts, fmt.Sprintf("T%03d", int(*u.CTCSSHz)))
	}
	if text := reservedToSpaces.Replace(cmp.Or(u.Text, usualText)); text != "" {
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

// readsAsExtension reports whether text, right after the symbol, could be taken
// for a course and speed or a station's range.
func readsAsExtension(text string) bool {
	start := text[:min(3, len(text))]
	return strings.Trim(start, "0123456789") == "" &&
		(len(text) == 3 || strings.HasPrefix(text[len(start):], "/")) ||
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

func messagePacket(to, from, text string) (packet string, cut bool) {
	text = from + ": " + text
	return fmt.Sprintf(":%-9s:%s", to, text[:min(len(text), maxMessage)]), len(text) > maxMessage
}

// Event is something that the gateway does.
type Event struct {
	Time time.Time
	Kind EventKind

	Header      aprs.Header
	Information string

	Reply Reply
	From  string // of a message
	Text  string // of a message, or of a suffix reply
}

// EventKind is the sort of event.
type EventKind uint8

// The kinds of event.
const (
	PacketEvent EventKind = iota
	ReplyEvent
	MessageEvent
)

// Reply is what the gateway answers a user.
type Reply uint8

// The replies of the specification.
const (
	SuffixReply Reply = iota + 1
	Ack
	Nak
	Question
)

// AppendPacket appends a packet as text, with its header.
func (e *Event) AppendPacket(dst []byte) []byte {
	dst = e.Header.Append(dst)
	return append(dst, e.Information...)
}

// EventFields lists the fields of an event.
func EventFields() record.Schema[Event] {
	return record.Schema[Event]{
		record.Derived("time", record.Time,
			func(e *Event) (time.Time, bool) { return e.Time.Truncate(time.Millisecond), true }),
		record.Always("event", record.Enum(record.Names[EventKind]{"packet", "reply", "message"}),
			func(e *Event) *EventKind { return &e.Kind }),
		record.Derived("packet", record.Text, func(e *Event) (string, bool) {
			return string(e.AppendPacket(nil)), e.Kind == PacketEvent
		}),
		record.NonZero("reply",
			record.Enum(record.Names[Reply]{"", "suffix", "ack", "nak", "question"}),
			func(e *Event) *Reply { return &e.Reply }),
		record.String("from", func(e *Event) *string { return &e.From }),
		record.String("text", func(e *Event) *string { return &e.Text }),
	}
}
