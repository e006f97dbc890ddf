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
	"avtool/internal/record"
)

// MaxLine is the longest line that APRS-IS accepts: 512 bytes, less CR and LF.
const MaxLine = 510

// Formatter converts beacons to lines. The zero value is ready to use.
type Formatter struct {
	// Short selects the form of the examples in section 4 of Airmate's
	// specification. The id is in lower case and has no flag byte, and the
	// climb rate has no unit.
	Short bool
	// Warn, if set, is called for each value that has to be omitted.
	Warn diag.Handler
}

// lineWriter writes one line. It keeps the first error.
type lineWriter struct {
	*Formatter
	b           *Beacon
	line        []byte
	start       int // the offset in line at which this line starts
	measureDone [measureCount]bool
	labelDone   [labelCount]bool
	err         error
}

func (w *lineWriter) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// Append appends the line for a beacon, without a line ending. A beacon that
// has no header is written as an Airmate beacon.
func (f *Formatter) Append(dst []byte, beacon *Beacon) ([]byte, error) {
	b := *beacon
	options := Formatter{
		Short: f.Short && cmp.Or(b.Tocall, AirmateTocall) == AirmateTocall,
		Warn:  f.Warn,
	}
	w := lineWriter{Formatter: &options, b: &b, line: dst, start: len(dst)}
	w.fail(diag.InField("comment", aprs.CheckText(b.Comment)))
	if b.Kind == Server {
		w.line = append(w.line, "# "...)
		w.line = append(w.line, b.Comment...)
		if b.Position != (record.Coordinates{}) || b.Address.OK {
			w.fail(diag.Errorf("kind", "a line of kind server cannot have a position or an address"))
		}
	} else {
		w.fail(w.missingFields())
		w.applyDefaults()
		w.header()
		w.information()
	}
	w.checkAllWritten()
	if size := len(w.line) - len(dst); size > MaxLine {
		w.fail(diag.Errorf("comment", "makes the line %d bytes long, but APRS-IS accepts at most %d", size, MaxLine))
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.line, nil
}

// applyDefaults fills in Airmate's defaults, and checks that redundant fields
// agree.
func (w *lineWriter) applyDefaults() {
	b := w.b
	if b.Timestamp.OK {
		clock := quantity.ClockOf(b.Timestamp.V)
		if b.Time.OK && b.Time.V != clock {
			w.fail(diag.Errorf("time", "%s does not match the timestamp; give only one of them",
				b.Time.V))
		}
		b.Time = opt.Of(clock)
	}
	if b.Time.V >= quantity.Day {
		w.fail(diag.Errorf("time", "%s is not a time of day; use 00:00:00 to 23:59:59", b.Time.V))
	}
	if b.Source == "" || b.Tocall == "" {
		w.airmateDefaults()
	}
	if b.Receiver != "" && b.Path == "" {
		b.Path = "qAS," + b.Receiver
	}
	if b.Receiver != "" && b.Receiver != receiverOf(b.Path) {
		w.fail(diag.Errorf("receiver", "%s does not match the end of the path; give only one of them",
			diag.Quote(b.Receiver)))
	}
	inID := b.hasFlags() && !w.Short && b.Kind != Status
	if b.Address.OK && !inID && b.Address != sourceAddress(b.Source) {
		w.fail(diag.Errorf("address",
			"%s does not match the source %s, and this line has no id to carry it",
			b.Address.V, b.Source))
	}
	if w.Short && (b.Stealth.V || b.NoTrack.V) {
		w.fail(diag.Errorf("no_track",
			"the short form has no flag byte, so it would expose an aircraft that asked for stealth or no tracking"))
	}
	if w.Short && (b.AddressType.V != UnknownAddress || b.AircraftType.Or(Powered) != Powered) {
		w.Warn.Handle(diag.Errorf("aircraft_type",
			"the short form has no flag byte, so the aircraft and address types are omitted"))
	}
}

func (w *lineWriter) airmateDefaults() {
	b := w.b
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
		w.fail(diag.Errorf("kind", "a line of kind %s cannot have a position, types or flags",
			Kinds.Name(b.Kind)))
	}
	switch b.Kind {
	case Other:
		w.line = append(w.line, b.Comment...)
		if b.Comment == "" {
			w.fail(diag.Errorf("comment", "missing; a line of kind other has nothing else"))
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

// checkComment rejects a comment that would be parsed back as fields.
func (w *lineWriter) checkComment() {
	var again Beacon
	parser := Parser{}
	if w.err == nil && parser.Parse(string(w.line[w.start:]), &again) == nil &&
		!slices.Equal(strings.Fields(again.Comment), strings.Fields(w.b.Comment)) {
		w.fail(diag.Errorf("comment",
			"%s contains words that would be parsed as fields; give them as fields",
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
		w.fail(diag.Errorf("day", "a time with a day cannot have seconds; omit the day"))
	default:
		w.line = aprs.AppendTime(w.line, w.b.Day, hour, minute, 'z')
	}
}

func (w *lineWriter) report() {
	b := w.b
	point, _ := b.Position.Point()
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
			"%s does not match this record: _ is only for weather, and & only for receivers",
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
	// Always write the precision extension if the comment has one, or a reader
	// would use the comment's.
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
		// North is written 360, because 000/000 means no data (APRS 1.01,
		// chapter 7).
		w.line = quantity.AppendPadded(w.line, (w.roundedMeasure(Course, 1, 0, 360)+359)%360+1, 3)
		w.line = append(w.line, '/')
		w.line = quantity.AppendPadded(w.line, w.roundedMeasure(Speed, 1, 0, 999), 3)
	case w.b.hasFlags() || w.b.Tocall == AirmateTocall:
		w.line = append(w.line, "000/000"...)
	}
}

// roundedMeasure returns a measure multiplied by scale and rounded. It fails
// the line if the result is out of range.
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

// appendFixed appends n in exactly width characters, including any minus sign.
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
				"%s must be four hexadecimal digits, and only an aircraft's position can have it", diag.Quote(heard)))
		}
		w.line = append(w.line, " hear"...)
		w.line = append(w.line, heard...)
	}
	if b.Synced.OK && b.Kind == Status {
		w.line = append(w.line, ' ')
		w.line = append(w.line, syncedWords[b.Synced.V]...)
	}
}

// isMissing reports whether the beacon has no unwritten value for the slot.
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
	// Other senders' values keep their precision. Airmate's are rounded to
	// OGN's resolution.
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
	const cause = "this kind of line cannot hold it, or holds it only together with other fields; remove it, or leave it out of a --mapping"
	for m, v := range w.b.measures {
		if v.OK && !w.measureDone[m] {
			w.fail(diag.Errorf(measureTable[m].name, cause))
		}
	}
	for l, word := range w.b.labels {
		if word != "" && !w.labelDone[l] && w.err == nil {
			w.Warn.Handle(diag.Errorf(labelTable[l].name, "%s is not valid in its token, so it is omitted",
				diag.Quote(word)))
		}
	}
}
