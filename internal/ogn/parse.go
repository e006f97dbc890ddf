package ogn

import (
	"cmp"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Parser parses lines. The only state that it keeps between lines is the date.
// The zero value is ready to use.
type Parser struct {
	DateResolver
	Dates quantity.DateOrder // for timestamps that a logger put before the lines
	// Warn, if set, is called for each fault in a line that can still be
	// parsed.
	Warn  diag.Handler
	Trace *diag.Trace // if set, records the span of each field

	vocabularies *vocabularies
	lineState
}

// lineState is the parser's state for the current line.
type lineState struct {
	b          *Beacon
	line       string
	at         int // the next byte to read
	position   aprs.Position
	hasDAO     bool
	hasID      bool
	isFreeText bool                     // the rest of the line is free text
	comment    struct{ start, end int } // its range in line, while its words are contiguous
}

// Parse parses a line into b, whose strings then share the line's memory. It
// does not allocate for typical lines.
func (p *Parser) Parse(line string, b *Beacon) error {
	if p.vocabularies == nil {
		p.vocabularies = loadVocabularies()
	}
	b.reset()
	if line != "" && line[len(line)-1] <= ' ' {
		line = strings.TrimRight(line, " \t")
	}
	p.lineState = lineState{b: b, line: line}
	if p.Trace != nil {
		*p.Trace = diag.Trace{}
	}
	startsBeforeLetters := line != "" && line[0] < 'A'
	if startsBeforeLetters || strings.HasPrefix(line, "[") {
		p.lineStart()
	}
	if len(line) > p.at+4 && line[p.at+4] == ' ' {
		p.console()
	}
	if p.at < len(p.line) && p.line[p.at] == '#' {
		p.server()
		return nil
	}
	err := p.header()
	if err != nil {
		err = p.headerAfterTime(err)
	}
	if err != nil {
		return err
	}
	if err := p.information(); err != nil {
		return err
	}
	if b.Time.OK {
		b.Timestamp = p.Resolve(b.Stamp())
	}
	return nil
}

// console skips the arrow that a receiver's console prints before a line.
func (p *Parser) console() {
	const size = len("APRS <- ")
	if rest := p.rest(); strings.HasPrefix(rest, "APRS <- ") ||
		strings.HasPrefix(rest, "APRS -> ") {
		p.consume(size, "logged")
	}
}

// headerAfterTime is the slow path for a line that does not start with a
// header. It looks for a logger's timestamp in any supported form, followed by
// the header.
func (p *Parser) headerAfterTime(noHeader error) error {
	before, _, found := strings.Cut(p.rest(), ">")
	size := strings.LastIndexAny(before, " \t") + 1
	if !found || size == 0 {
		return noHeader
	}
	logged, err := quantity.ParseLogTimestamp(p.consume(size, "logged"), p.Dates)
	if !logged.IsZero() {
		p.Observe(logged)
	}
	return cmp.Or(p.header(), err)
}

// consume advances n bytes, traces them as the named field, and returns them.
func (p *Parser) consume(n int, field string) string {
	p.at += n
	if p.Trace != nil {
		p.Trace.Add(p.at-n, n, field, p.line[p.at-n:p.at], "")
	}
	return p.line[p.at-n : p.at]
}

func (p *Parser) rest() string { return p.line[p.at:] }

// lineStart skips indentation and a logger's timestamp.
func (p *Parser) lineStart() {
	p.at = len(p.line) - len(strings.TrimLeft(p.line, " \t"))
	if logged, rest, ok := quantity.CutTimestamp(p.rest()); ok {
		p.Observe(logged)
		p.consume(len(p.rest())-len(rest), "logged")
		p.Trace.SetMeaning("logged", "gives the date")
	}
}

// server parses a server comment such as "# aprsc 2.1.4-g408ed49 19 Apr 2017
// 15:23:32 GMT GLIDERN1".
func (p *Parser) server() {
	b := p.b
	b.Kind = Server
	p.consume(1, "kind")
	b.Comment = strings.TrimLeft(p.consume(len(p.rest()), "comment"), " ")
	// A log that was copied from a web page may have no-break spaces.
	before, _, found := strings.Cut(strings.ReplaceAll(b.Comment, "\u00a0", " "), " GMT")
	const layout = "_2 Jan 2006 15:04:05"
	if found && len(before) >= len(layout) {
		if t, err := time.Parse(layout, before[len(before)-len(layout):]); err == nil {
			p.Observe(t)
			b.Time = opt.Of(quantity.ClockOf(t))
			b.Timestamp = opt.Of(t)
		}
	}
}

func (p *Parser) header() error {
	b := p.b
	size := b.Cut(p.rest())
	if size == 0 {
		return diag.Errorf("", "%s is not an APRS packet; expected SOURCE>TOCALL,PATH:...",
			diag.Quote(p.rest()))
	}
	p.consume(len(b.Source)+1, "source")
	p.consume(len(b.Tocall)+1, "tocall")
	p.consume(size-len(b.Source)-len(b.Tocall)-2, "path")
	b.Address = sourceAddress(b.Source)
	b.Receiver = receiverOf(b.Path)
	if n := len(b.Tocall); n > 2 && b.Tocall[n-2] == '-' && isDigit(b.Tocall[n-1]) {
		b.Version = opt.Of(int(b.Tocall[n-1] - '0'))
		b.Tocall = b.Tocall[:n-2]
	} else if b.Tocall == AirmateTocall {
		b.Version = opt.Of(1)
	} else if letter, ok := strings.CutPrefix(b.Tocall, AirmateTocall+"-"); ok && len(letter) == 1 {
		b.SetLabel(versionLetter, letter)
		b.Tocall = AirmateTocall
	}
	return nil
}

// receiverOf returns the last element of a path if it follows a q-construct,
// such as qAS.
func receiverOf(path string) string {
	comma := strings.LastIndexByte(path, ',')
	if comma < 3 || path[comma-3] != 'q' || path[comma-2] != 'A' {
		return ""
	}
	return path[comma+1:]
}

// The sizes of the fixed parts of a position report (APRS 1.01, chapters 6 and
// 8).
const (
	timeSize      = len("151624h")
	latitudeSize  = len("4325.51N")
	longitudeSize = len("00635.48E")
	positionSize  = latitudeSize + longitudeSize + 2
)

func (p *Parser) information() error {
	if rest := p.rest(); hasShortPrefix(rest, " /") && len(rest) > 2 && isDigit(rest[2]) {
		p.consume(1, "kind") // The template in Airmate's specification has this space.
	}
	info := p.rest()
	if info == "" {
		return diag.Errorf("", "the line ends after its header; is it truncated?")
	}
	switch info[0] {
	case '/', '@':
		if len(info) < 1+timeSize {
			return diag.Errorf("time", "the line ends within the time; is it truncated?")
		}
		if info[timeSize] != '/' && !isOtherPosition(info[1+timeSize:]) {
			p.consume(1, "kind")
			if err := p.time(); err != nil {
				return err
			}
			return p.report()
		}
	case '!', '=':
		if !isOtherPosition(info[1:]) {
			p.consume(1, "kind")
			return p.report()
		}
	case '>':
		return p.status()
	}
	p.b.Comment = p.consume(len(info), "comment")
	p.b.Kind = Other
	return nil
}

// isOtherPosition reports whether s is a position format that APRS allows but
// OGN does not use: compressed, or with position ambiguity.
func isOtherPosition(s string) bool {
	const compressedSize = 13
	if len(s) < compressedSize {
		return false
	}
	if isDigit(s[0]) {
		return s[4] == '.' && s[6] == ' '
	}
	isBase91 := func(r rune) bool { return r >= '!' && r <= '{' }
	damaged := s[4] == '.' && quantity.IsDigits(s[1:4])
	return !damaged &&
		strings.IndexFunc(s[:compressedSize-3], func(r rune) bool { return !isBase91(r) }) < 0
}

func (p *Parser) status() error {
	p.b.Kind = Status
	p.consume(1, "kind")
	s := p.rest()
	if startsWithTime(s) {
		if err := p.time(); err != nil {
			return err
		}
	}
	p.tokens()
	return nil
}

const unknownTime = "______h"

func startsWithTime(s string) bool {
	if len(s) < timeSize {
		return false
	}
	hasSuffix := s[6] == 'h' || s[6] == 'z'
	hasDigits := quantity.IsDigits(s[:6]) || s[:6] == unknownTime[:6]
	return hasSuffix && hasDigits
}

func (p *Parser) time() error {
	b := p.b
	s := p.consume(timeSize, "time")
	n, ok := quantity.ParseDigits(s[:6])
	first := n / 10000
	second := n / 100 % 100
	third := n % 100
	switch {
	case ok && s[6] == 'h' && first < 24 && second < 60 && third < 60:
		b.Time = opt.Of(quantity.HMS(first, second, third))
	case ok && s[6] == 'z' && first >= 1 && first <= 31 && second < 24 && third < 60:
		b.Time = opt.Of(quantity.HMS(second, third, 0))
		b.Day = first
	case s != unknownTime:
		return diag.Errorf("time", "%s is not a valid time; expected hhmmssh or ddhhmmz", diag.Quote(s))
	}
	return nil
}

func (p *Parser) report() (err error) {
	b := p.b
	if len(p.rest()) < positionSize {
		return diag.Errorf("latitude", "the line ends within the position; is it truncated?")
	}
	p.position.Lat, err = aprs.ParseCoordinate(&geo.Latitude, p.consume(latitudeSize, "latitude"))
	if err != nil {
		return err
	}
	b.Symbol[0] = p.consume(1, "symbol")[0]
	if b.Symbol[0] == '\\' && p.rest()[0] == '\\' && len(p.rest()) > longitudeSize+1 {
		p.consume(1, "symbol") // A database or a logger has escaped the backslash.
	}
	p.position.Lon, err = aprs.ParseCoordinate(&geo.Longitude, p.consume(longitudeSize, "longitude"))
	if err != nil {
		return err
	}
	b.Symbol[1] = p.consume(1, "symbol")[0]
	if !b.Symbol.Valid() {
		return diag.Errorf("symbol", "%q is not an APRS symbol", string(b.Symbol[:]))
	}
	if b.Symbol[1] == weatherCode {
		b.Kind = Weather
		p.weather()
	} else {
		p.motion()
	}
	p.tokens()
	lat := p.position.Lat.Signed()
	lon := p.position.Lon.Signed()
	if lat > 90 || lat < -90 {
		return diag.Errorf("latitude", "%s is beyond 90 degrees", quantity.Format(lat))
	}
	if lon > 180 || lon < -180 {
		return diag.Errorf("longitude", "%s is beyond 180 degrees", quantity.Format(lon))
	}
	b.Position.Lat = opt.Of(lat)
	b.Position.Lon = opt.Of(lon)
	return nil
}

// motion parses the optional course and speed, such as "245/186" (APRS 1.01,
// chapter 7).
func (p *Parser) motion() {
	s := p.rest()
	if len(s) >= 7 && s[3] == '/' && (len(s) == 7 || !isDigit(s[7])) {
		course, okCourse := quantity.ParseDigits(s[:3])
		speed, okSpeed := quantity.ParseDigits(s[4:7])
		if okCourse && okSpeed && course <= 360 {
			p.consume(4, "course_deg")
			p.consume(3, "speed_kt")
			if course != 0 || speed != 0 {
				p.b.SetMeasure(Course, float64((course+359)%360+1))
				p.b.SetMeasure(Speed, float64(speed))
			}
			s = p.rest()
			// Capturs trackers leave this slash where the altitude would be.
			if s == "/" || strings.HasPrefix(s, "/ ") {
				p.consume(1, "altitude_ft")
			}
			return
		}
	}
	const numeric = "0123456789-+."
	course := len(s) - len(strings.TrimLeft(s, numeric))
	isOtherText := course < len(s) && s[course] != '/'
	if course == 0 || isOtherText {
		return
	}
	size := course
	if !strings.HasPrefix(s[course:], "/A=") {
		size = len(s) - len(strings.TrimLeft(s[min(course+1, len(s)):], numeric))
	}
	if text := p.consume(size, "course_deg"); text != ".../..." {
		p.Warn.Handle(diag.Errorf("course_deg", "%s is not a valid course and speed, so both were skipped",
			diag.Quote(text)))
	}
}
