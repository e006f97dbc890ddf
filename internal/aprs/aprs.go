// Package aprs implements the parts of APRS 1.01 that the tt and ogn packages
// share: a packet's header, time, position and symbol, and its AX.25 frame.
package aprs

import (
	"math"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
)

// Header is the part of a packet's text form that precedes the colon:
//
//	AIRF00108>OGAIRM,qAS,Airmate:
type Header struct {
	Source, Tocall, Path string
}

// isCallChar marks the characters allowed in a source, a tocall or a path
// element. APRS-IS servers accept more than the letters and digits of radio
// callsigns.
var isCallChar = func() (allowed [256]bool) {
	for c := '!'; c <= '~'; c++ {
		allowed[c] = !strings.ContainsRune(",:>#", c)
	}
	return allowed
}()

func endOfCall(s string, at int) int {
	for at < len(s) && isCallChar[s[at]] {
		at++
	}
	return at
}

// Cut parses the header at the start of a line. It returns the offset of the
// rest, or 0 if the line has no header.
func (h *Header) Cut(line string) int {
	arrow := endOfCall(line, 0)
	if arrow == 0 || arrow == len(line) || line[arrow] != '>' {
		return 0
	}
	tocallEnd := endOfCall(line, arrow+1)
	end := tocallEnd
	for end < len(line) && line[end] == ',' {
		end = endOfCall(line, end+1)
	}
	if tocallEnd == arrow+1 || end == len(line) || line[end] != ':' {
		return 0
	}
	h.Source = line[:arrow]
	h.Tocall = line[arrow+1 : tocallEnd]
	h.Path = line[min(tocallEnd+1, end):end]
	return end + 1
}

// Validate returns an error if the header would not parse back to the same
// value.
func (h *Header) Validate() error {
	for _, part := range [...]struct{ name, text string }{
		{"source", h.Source},
		{"tocall", h.Tocall},
		{"path", strings.ReplaceAll(h.Path, ",", "")},
	} {
		isMissing := part.text == "" && part.name != "path"
		if endOfCall(part.text, 0) < len(part.text) || isMissing {
			return diag.Errorf(part.name,
				"%s is not allowed in an APRS header; use letters, digits and hyphens",
				diag.Quote(part.text))
		}
	}
	return nil
}

// Append appends the header with its colon.
func (h *Header) Append(dst []byte) []byte {
	dst = append(dst, h.Source...)
	dst = append(dst, '>')
	dst = append(dst, h.Tocall...)
	if h.Path != "" {
		dst = append(dst, ',')
		dst = append(dst, h.Path...)
	}
	return append(dst, ':')
}

// Symbol is a table identifier or an overlay, followed by a symbol code (APRS
// 1.01, chapter 20).
type Symbol [2]byte

// ParseSymbol reads the two characters of a symbol.
func ParseSymbol(text string) (Symbol, error) {
	if len(text) != 2 || !(Symbol{text[0], text[1]}).Valid() {
		return Symbol{}, diag.Errorf("",
			"%s is not a symbol; expected /, \\, a digit or a capital, followed by the symbol code",
			diag.Quote(text))
	}
	return Symbol{text[0], text[1]}, nil
}

// Valid reports whether the symbol is allowed in a position report.
func (s Symbol) Valid() bool {
	isDigit := s[0] >= '0' && s[0] <= '9'
	isCapital := s[0] >= 'A' && s[0] <= 'Z'
	table := s[0] == '/' || s[0] == '\\' || isDigit || isCapital
	return table && s[1] > ' ' && s[1] <= '~'
}

// ParseSymbolOrName is like ParseSymbol, but also accepts a word from a
// symbol's description, such as "bicycle".
func ParseSymbolOrName(text string) (Symbol, error) {
	if s, ok := SymbolNamed(text); ok && len(text) != 2 {
		return s, nil
	}
	return ParseSymbol(text)
}

// AppendSymbol appends the two characters of a symbol.
func AppendSymbol(dst []byte, s Symbol) []byte { return append(dst, s[0], s[1]) }

// Position is a position in degrees and minutes, as a packet carries it (APRS
// 1.01, chapter 6).
type Position struct {
	Lat, Lon geo.Minutes
}

// PositionOf rounds a point to thousandths of a minute.
func PositionOf(p geo.Point) Position {
	return Position{Lat: geo.Latitude.Minutes(p.Lat), Lon: geo.Longitude.Minutes(p.Lon)}
}

// CoarsePositionOf rounds a point to hundredths of a minute, for a packet
// without the DAO precision extension.
func CoarsePositionOf(p geo.Point) Position {
	return PositionOf(geo.Point{
		Lat: math.Round(p.Lat*6000) / 6000,
		Lon: math.Round(p.Lon*6000) / 6000,
	})
}

// Append appends the position, to hundredths of a minute, with its symbol. The
// ambiguity is the number of trailing digits to blank out. AppendDAO writes the
// third decimal.
//
//	4325.51N\00635.48E^
func (p Position) Append(dst []byte, symbol Symbol, ambiguity int) []byte {
	dst = appendCoordinate(dst, geo.Latitude, p.Lat, ambiguity)
	dst = append(dst, symbol[0])
	dst = appendCoordinate(dst, geo.Longitude, p.Lon, ambiguity)
	return append(dst, symbol[1])
}

func appendCoordinate(dst []byte, axis geo.Axis, m geo.Minutes, ambiguity int) []byte {
	dst = quantity.AppendPadded(dst, m.Degrees, axis.Width)
	dst = quantity.AppendPadded(dst, m.Thousandths/1000, 2)
	dst = append(dst, '.')
	dst = quantity.AppendPadded(dst, m.Thousandths/10, 2)
	for _, back := range []int{1, 2, 4, 5}[:ambiguity] {
		dst[len(dst)-back] = ' '
	}
	return append(dst, m.Hemisphere)
}

// HasDAO reports whether the position has digits that only AppendDAO writes.
func (p Position) HasDAO() bool { return p.Lat.Thousandths%10 != 0 || p.Lon.Thousandths%10 != 0 }

// AppendDAO appends the third decimals of the minutes, as in "!W52!".
func (p Position) AppendDAO(dst []byte) []byte {
	return append(dst, '!', 'W', '0'+byte(p.Lat.Thousandths%10),
		'0'+byte(p.Lon.Thousandths%10), '!')
}

// ParseCoordinate parses DDMM.hhN or DDDMM.hhE. The caller must check the
// length of s.
func ParseCoordinate(axis *geo.Axis, s string) (geo.Minutes, error) {
	rest := s[axis.Width:][:len("MM.hhN")]
	degrees, hasDegrees := quantity.ParseDigits(s[:axis.Width])
	minutes, hasMinutes := quantity.ParseDigits(rest[:2])
	hundredths, hasHundredths := quantity.ParseDigits(rest[3:5])
	m := geo.Minutes{
		Degrees:     degrees,
		Thousandths: minutes*1000 + hundredths*10,
		Hemisphere:  rest[5],
	}
	hasHemisphere := m.Hemisphere == axis.Positive || m.Hemisphere == axis.Negative
	switch {
	case !hasDegrees || !hasMinutes || rest[2] != '.' || !hasHundredths || !hasHemisphere:
		return m, diag.Errorf(axis.Name, "%s is not degrees, minutes and %c or %c",
			diag.Quote(s), axis.Positive, axis.Negative)
	case minutes >= 60:
		return m, diag.Errorf(axis.Name, "%s has %d minutes; the maximum is 59", s, minutes)
	}
	return m, nil
}

// AppendTime appends three two-digit numbers and a letter: hhmmssh or ddhhmmz.
func AppendTime(dst []byte, first, second, third int, letter byte) []byte {
	dst = quantity.AppendPadded(dst, first*10000+second*100+third, 6)
	return append(dst, letter)
}

// CheckText returns an error if text contains a line break or another control
// character. It allows a tab, and the characters that Mic-E packets use (APRS
// 1.01, chapter 10).
func CheckText(text string) error {
	isForbidden := func(r rune) bool { return (r < 0x1C && r != '\t') || (r >= 0x80 && r < 0xA0) }
	switch {
	case strings.ContainsAny(text, "\r\n"):
		return diag.Errorf("", "%s has a line break, which a packet cannot hold", diag.Quote(text))
	case strings.ContainsFunc(text, isForbidden):
		return diag.Errorf("", "%s has a control character, which a packet cannot hold", diag.Quote(text))
	}
	return nil
}
