package ogn

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// MaxLine is the longest line that APRS-IS takes: 512 bytes less CR and LF.
const MaxLine = 510

// Formatter writes lines.
type Formatter struct {
	// Short writes the form of the examples in Airmate's specification: the id
	// without its flag byte and in lower case, and the climb without a unit.
	Short bool
	// Warn takes what a line is written without.
	Warn diag.Handler
}

// lineWriter writes one line. The first error sticks.
type lineWriter struct {
	*Formatter
	b           *Beacon
	line        []byte
	start       int // of this line in line
	measureDone [measureCount]bool
	labelDone   [labelCount]bool
	err         error
}

func (w *lineWriter) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Append appends the line for a record, without a line end. A record with no
// header of its own becomes an Airmate beacon.
func (f *Formatter) Append(dst []byte, record *Beacon) ([]byte, error) {
	b := *record
	options := Formatter{
		Short: f.Short && cmp.Or(b.Tocall, AirmateTocall) == AirmateTocall,
		Warn:  f.Warn,
	}
	w := lineWriter{Formatter: &options, b: &b, line: dst, start: len(dst)}
	w.fail(diag.InField("comment", aprs.CheckText(b.Comment)))
	if b.Kind == Server {
		w.line = append(w.line, "# "...)
		w.line = append(w.line, b.Comment...)
	} else {
		w.applyDefaults()
		w.header()
		w.information()
	}
	w.checkAllWritten()
	if size := len(w.line) - len(dst); size > MaxLine {
		w.fail(diag.Errorf("comment", "makes the line %d bytes; APRS-IS takes %d", size, MaxLine))
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.line, nil
}

// applyDefaults gives a bare record Airmate's defaults, and checks what repeats.
func (w *lineWriter) applyDefaults() {
	b := w.b
	if b.Timestamp.OK {
		clock := quantity.ClockOf(b.Timestamp.V)
		if b.Time.OK && b.Time.V != clock {
			w.fail(diag.Errorf("time", "%s disagrees with the timestamp; give one of them",
				b.Time.V))
		}
		b.Time = opt.Of(clock)
	}
	if b.Time.V >= quantity.Day {
		w.fail(diag.Errorf("time", "%s is no time of day; use 00:00:00 to 23:59:59", b.Time.V))
	}
	if b.Source == "" || b.Tocall == "" {
		w.airmateDefaults()
	}
	if b.Receiver != "" && b.Path == "" {
		b.Path = "qAS," + b.Receiver
	}
	if b.Receiver != "" && b.Receiver != receiverOf(b.Path) {
		w.fail(diag.Errorf("receiver", "%s is not the end of the path; give one of them",
			diag.Quote(b.Receiver)))
	}
	inID := b.hasFlags() && !w.Short && b.Kind != Status
	if b.Address.OK && !inID && b.Address != sourceAddress(b.Source) {
		w.fail(diag.Errorf("address",
			"%s is not that of the source %s, and the line has no other place for it",
			b.Address.V, b.Source))
	}
	if w.Short && (b.Stealth.V || b.NoTrack.V) {
		w.fail(diag.Errorf("no_track",
			"the short form has no flag byte, so it would give away an aircraft that asked for "+
				"stealth or no tracking"))
	}
	if w.Short && (b.AddressType.V != UnknownAddress || b.AircraftType.Or(Powered) != Powered) {
		w.Warn.Handle(diag.Errorf("aircraft_type",
			"the short form has no flag byte, so the types are left out"))
	}
}

func (w *lineWriter) airmateDefaults() {
	b := w.b
	switch {
	case b.Tocall != "" && b.Tocall != AirmateTocall:
		w.fail(diag.Errorf("source", "missing; a record of another sender than Airmate needs one"))
	case !b.Address.OK && !sourceAddress(b.Source).OK:
		w.fail(diag.Errorf("address", "missing"))
	case !b.Time.OK:
		w.fail(diag.Errorf("time", "missing; give time or timestamp"))
	}
	b.Address = opt.Of(b.Address.Or(sourceAddress(b.Source).V))
	b.Source = cmp.Or(b.Source, airmatePrefix+b.Address.V.String())
	b.Tocall = AirmateTocall
	b.Path = cmp.Or(b.Path, "qAS,"+cmp.Or(b.Receiver, airmateServer))
	if b.Kind == Position {
		b.AircraftType = opt.Of(b.AircraftType.Or(Powered))
	}
}

func (w *lineWriter) header() {
	header, version := w.b.Header, w.b.Version
	if version.OK && (version.V != 1 || header.Tocall != AirmateTocall) {
		header.Tocall += "-" + strconv.Itoa(version.V)
	}
	if letter := w.b.labels[versionLetter]; len(letter) == 1 && header.Tocall == AirmateTocall {
		header.Tocall += "-" + letter
		w.labelDone[versionLetter] = true
	}
	w.fail(header.Validate())
	w.line = header.Append(w.line)
}

func (w *lineWriter) information() {
	b := w.b
	_, hasPosition := b.Position.Point()
	if (hasPosition || b.hasFlags()) && (b.Kind == Status || b.Kind == Other) {
		w.fail(diag.Errorf("kind", "a line of the kind %s holds no position, type or flags",
			Kinds.Name(b.Kind)))
	}
	switch b.Kind {
	case Other:
		w.line = append(w.line, b.Comment...)
		if b.Comment == "" {
			w.fail(diag.Errorf("comment", "missing; it is the whole of a line of the kind other"))
		}
		return
	case Status:
		w.line = append(w.line, '>')
		w.time()
	default:
		w.report()
	}
	w.tokens()
	if b.Comment != "" {
		w.line = append(w.line, ' ')
		w.line = append(w.line, b.Comment...)
		w.checkComment()
	}
}

// checkComment refuses a comment that a reader would take for fields.
func (w *lineWriter) checkComment() {
	var again Beacon
	parser := Parser{}
	if w.err == nil && parser.Parse(string(w.line[w.start:]), &again) == nil &&
		!slices.Equal(strings.Fields(again.Comment), strings.Fields(w.b.Comment)) {
		w.fail(diag.Errorf("comment",
			"%s has words that would be read as fields; give them as fields",
			diag.Quote(w.b.Comment)))
	}
}

func (w *lineWriter) time() {
	hour, minute, second := w.b.Time.V.Split()
	switch {
	case !w.b.Time.OK:
		w.line = append(w.line, unknownTime...)
	case w.b.Day == 0:
		w.line = aprs.AppendTime(w.line, hour, minute, second, 'h')
	case second != 0:
		w.fail(diag.Errorf("day", "a time with a day has no seconds; leave the day out"))
	default:
		w.line = aprs.AppendTime(w.line, w.b.Day, hour, minute, 'z')
	}
}

func (w *lineWriter) report() {
	b := w.b
	point, hasPosition := b.Position.Point()
	w.fail(b.Position.Validate())
	if !hasPosition {
		w.fail(diag.Errorf("latitude", "missing"))
	}
	if b.Symbol == (aprs.Symbol{}) {
		b.Symbol = b.AircraftType.Or(Powered).Symbol()
		if b.Kind == Weather {
			b.Symbol = aprs.Symbol{'/', weatherCode}
		}
	}
	isReceiverWithFlags := b.Symbol[1] == receiverCode && b.hasFlags()
	if (b.Symbol[1] == weatherCode) != (b.Kind == Weather) ||
		isReceiverWithFlags {
		w.fail(diag.Errorf("symbol",
			"%s does not suit this record: _ is for weather alone, and & for receivers",
			b.Symbol[:]))
	}
	if b.Time.OK || b.Tocall == AirmateTocall {
		w.line = append(w.line, '/')
		w.time()
	} else {
		w.line = append(w.line, '!')
	}
	position := aprs.PositionOf(point)
	w.line = position.Append(w.line, b.Symbol, 0)
	if b.Kind == Weather {
		w.weather()
	} else {
		w.motion()
	}
	if b.measures[Altitude].OK {
		w.line = append(w.line, "/A="...)
		w.line = appendFixed(w.line, w.roundedMeasure(Altitude, 1, -99999, 999999), 6)
	}
	// Without one of its own, a reader would take one in the comment for it.
	if position.HasDAO() || b.hasFlags() || b.Tocall == AirmateTocall ||
		strings.Contains(b.Comment, "!W") {
		w.line = append(w.line, ' ')
		w.line = position.AppendDAO(w.line)
	}
	if b.Symbol[1] != receiverCode {
		w.id()
	}
}

func (w *lineWriter) motion() {
	course := w.b.measures[Course]
	speed := w.b.measures[Speed]
	switch {
	case course.OK && speed.OK:
		// North is 360, since 000/000 means no data.
		w.line = quantity.AppendPadded(w.line, (w.roundedMeasure(Course, 1, 0, 360)+359)%360+1, 3)
		w.line = append(w.line, '/')
		w.line = quantity.AppendPadded(w.line, w.roundedMeasure(Speed, 1, 0, 999), 3)
	case course.OK:
		w.fail(diag.Errorf("speed_kt", "missing; a line cannot hold a course without a speed"))
	case speed.OK:
		w.fail(diag.Errorf("course_deg", "missing; a line cannot hold a speed without a course"))
	case w.b.hasFlags() || w.b.Tocall == AirmateTocall:
		w.line = append(w.line, "000/000"...)
	}
}

// roundedMeasure returns a measure times scale, rounded, which must lie in a range.
func (w *lineWriter) roundedMeasure(m Measure, scale float64, minimum, maximum int) int {
	w.measureDone[m] = true
	v := math.Round(w.b.measures[m].V * scale)
	if v < float64(minimum) || v > float64(maximum) {
		w.fail(diag.Errorf(measureTable[m].name, "%s is out of range; use %g to %g",
			quantity.Format(w.b.measures[m].V), float64(minimum)/scale, float64(maximum)/scale))
		return 0
	}
	return int(v)
}

// appendFixed appends n in so many characters, the first of which may be its sign.
func appendFixed(dst []byte, n, width int) []byte {
	if n < 0 {
		dst = append(dst, '-')
		return quantity.AppendPadded(dst, -n, width-1)
	}
	return quantity.AppendPadded(dst, n, width)
}

func (w *lineWriter) tokens() {
	b := w.b
	for _, t := range loadVocabularies().of(b).tokens {
		if (t.tocall == "" || t.tocall == b.Tocall) && !slices.ContainsFunc(t.slots, w.isMissing) {
			w.token(t)
		}
	}
	for _, heard := range b.Heard {
		if _, digits := scanHex(heard); digits != 4 || len(heard) != 4 || !b.IsAircraft() {
			w.fail(diag.Errorf("heard",
				"%s is not four hexadecimal digits in an aircraft's position", diag.Quote(heard)))
		}
		w.line = append(w.line, " hear"...)
		w.line = append(w.line, heard...)
	}
	if b.Synced.OK && b.Kind == Status {
		w.line = append(w.line, ' ')
		w.line = append(w.line, syncedWords[b.Synced.V]...)
	}
}

// isMissing reports whether the record has nothing left that the slot could hold.
func (w *lineWriter) isMissing(s slot) bool {
	if s.word == nil {
		return !w.b.measures[s.measure].OK || w.measureDone[s.measure]
	}
	word := w.b.labels[s.label]
	return word == "" || w.labelDone[s.label] || s.word.span(word) != len(word)
}

func (w *lineWriter) token(t *token) {
	w.line = append(w.line, ' ')
	w.line = append(w.line, t.prefix...)
	for i := range t.slots {
		switch s := &t.slots[i]; {
		case s.word != nil:
			w.line = append(w.line, w.b.labels[s.label]...)
			w.labelDone[s.label] = true
		case s.hex:
			w.line = quantity.AppendHex(w.line, uint64(w.roundedMeasure(s.measure, 1, 0, 255)), 2)
		default:
			w.number(s)
			if w.Short && s.measure == Climb {
				continue
			}
		}
		w.line = append(w.line, t.slots[i].suffix...)
	}
}

func (w *lineWriter) number(s *slot) {
	v := w.b.measures[s.measure].V
	places := maxPlaces
	w.measureDone[s.measure] = true
	isAccuracy := s.measure == GPSHorizontal || s.measure == GPSVertical
	isNegativeAccuracy := isAccuracy && v < 0
	if math.Abs(v) >= math.Pow10(maxDigits)-1 || isNegativeAccuracy {
		w.fail(diag.Errorf(s.name(), "%s is out of range", quantity.Format(v)))
	}
	// Other senders' values go back as they came; Airmate's have OGN's resolution.
	if s.places == 0 || w.b.Tocall == AirmateTocall {
		places = s.places
	}
	text, negative := strings.CutPrefix(string(quantity.AppendDecimal(nil, v, places)), "-")
	whole, fraction, _ := strings.Cut(text, ".")
	if negative {
		w.line = append(w.line, '-')
	} else if s.signed {
		w.line = append(w.line, '+')
	}
	w.line = append(w.line, strings.Repeat("0", max(0, s.digits-len(whole)))...)
	w.line = append(w.line, whole...)
	if s.places > 0 {
		w.line = append(w.line, '.')
		w.line = append(w.line, fraction...)
		w.line = append(w.line, strings.Repeat("0", max(0, s.places-len(fraction)))...)
	}
}

func (w *lineWriter) checkAllWritten() {
	const cause = "a line of this kind has no place for it, or needs the other values of its token"
	for m, v := range w.b.measures {
		if v.OK && !w.measureDone[m] {
			w.fail(diag.Errorf(measureTable[m].name, cause))
		}
	}
	for l, word := range w.b.labels {
		if word != "" && !w.labelDone[l] && w.err == nil {
			w.Warn.Handle(diag.Errorf(labelTable[l].name, "%s does not fit the token for it, and is left out",
				diag.Quote(word)))
		}
	}
}
