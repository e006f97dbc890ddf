package tt

import (
	"math"
	"slices"
	"strings"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// These key strings are commands rather than reports.
const (
	queryKeys = "11"
	clockKeys = "D88*"
)

// MaxName is the maximum length of an APRS object's name (APRS 1.01, chapter
// 11).
const MaxName = 9

// decoder decodes the fields of one key string.
type decoder struct {
	*Codec
	r     *Report
	trace *diag.Trace
	at    int // the offset of the next keys to trace
	seen  []string
	// expanded counts the macros that have been expanded.
	expanded  int
	inMacro   bool
	ambiguity opt.Value[int]
}

// Decode decodes one key string, with or without its final #. The trace may be
// nil.
func (c *Codec) Decode(keys string, trace *diag.Trace) (Report, error) {
	r := Report{Keys: keys}
	d := decoder{Codec: c, r: &r, trace: trace}
	body, ended := strings.CutSuffix(keys, "#")
	body, err := d.afterCancel(body)
	switch {
	case err != nil:
	case body == queryKeys && (!ended || !c.isMacro(body)):
		r.Kind = QueryKind
		d.explain(body, "kind")
	case strings.HasPrefix(body, clockKeys) && quantity.IsDigits(body[len(clockKeys):]):
		err = d.clock(body)
	default:
		err = d.fields(body)
	}
	r.Ambiguity = d.ambiguity.Or(r.Ambiguity)
	switch {
	case err != nil:
	case ended:
		trace.Add(len(keys)-1, 1, "end", "#", "ends the string")
	case r.CallForm == opt.Of(Short):
		err = diag.Errorf("callsign",
			"%s has no # after it, so it may be the start of a longer call", r.Callsign)
	case r.Kind != QueryKind:
		c.Warn.Handle(diag.Errorf("keys", "%s does not end with #; is it truncated?", diag.Quote(keys)))
	}
	if trace != nil {
		Fields().Explain(&r, trace)
	}
	return r, err
}

// afterCancel returns the keys after the last C inside a text field. That C
// cancels everything before it.
func (d *decoder) afterCancel(body string) (string, error) {
	for start := 0; start < len(body); {
		field, _, _ := strings.Cut(body[start:], "*")
		i := -1
		if len(field) > 1 && (field[0] == 'C' || field[0] == 'D') {
			i = strings.IndexByte(field[1:], 'C')
		}
		if i < 0 {
			start += len(field) + 1
			continue
		}
		d.trace.Add(d.at, start+i+2, "cancelled", body[:start+i+2], "taken back by its last key")
		body = body[start+i+2:]
		d.at = d.at + start + i + 2
		start = 0
		if body == "" || body[0] == '*' {
			return "", ErrCancelled
		}
	}
	return body, nil
}

// explain traces the next keys as the named field.
func (d *decoder) explain(keys, field string) { d.explainAs(keys, field, "") }

func (d *decoder) explainAs(keys, field, meaning string) {
	switch {
	case d.trace == nil:
	case d.inMacro: // Keys from a macro were never pressed, so they have no offset.
		d.trace.Spans = append(d.trace.Spans, diag.Span{
			To:      -1,
			Field:   field,
			Raw:     keys,
			Meaning: meaning,
		})
	default:
		d.trace.Add(d.at, len(keys), field, keys, meaning)
		d.at += len(keys)
	}
}

func (d *decoder) clock(body string) error {
	d.r.Kind = ClockKind
	d.explain(clockKeys, "kind")
	digits := body[len(clockKeys):]
	d.explain(digits, "clock")
	n, _ := quantity.ParseDigits(digits)
	if len(digits) != len("HHMM") || n/100 > 23 || n%100 > 59 {
		return diag.Errorf("clock", "%s is no time of the form HHMM", diag.Quote(digits))
	}
	d.r.Clock = opt.Of(quantity.HMS(n/100, n%100, 0))
	return nil
}

func (d *decoder) fields(body string) error {
	if strings.Trim(body, "*") == "" {
		return diag.Errorf("keys", "the string has no fields")
	}
	for i, field := range strings.Split(body, "*") {
		if i > 0 {
			d.explainAs("*", "separator", "another field follows")
		}
		if field == "" {
			continue
		}
		name, read := d.readerOf(field)
		if name != "macro" && name != "position" && slices.Contains(d.seen, name) {
			d.Warn.Handle(errDuplicateField(name))
		} else if !slices.Contains(d.seen, name) {
			d.seen = append(d.seen, name)
		}
		if err := read(field); err != nil {
			return inField(name, err)
		}
	}
	return nil
}

// inField sets an error's field name, unless it already has one.
func inField(name string, err error) error {
	if diag.AsError(err).Field != "" {
		return err
	}
	return diag.InField(name, err)
}

// fieldReader decodes one field into the report.
type fieldReader func(field string) error

// readerOf identifies a field by its first keys. Fields that start with C are
// told apart by their length.
func (d *decoder) readerOf(field string) (name string, read fieldReader) {
	type textDecoder = func(keys string) (string, error)
	text := func(name string, prefix int, target *string, spelling textDecoder) (string, fieldReader) {
		return name, func(field string) (err error) {
			d.explain(field, name)
			*target, err = spelling(field[prefix:])
			return err
		}
	}
	switch digits := quantity.IsDigits(field[1:]); {
	case strings.HasPrefix(field, "AA"):
		return text("object", 2, &d.r.Object, d.objectName)
	case strings.HasPrefix(field, "AB"):
		return "symbol", d.symbol
	case strings.HasPrefix(field, "AC"):
		return "callsign", d.digitCall
	case field[0] == 'A':
		return "callsign", d.call
	case field[0] == 'B':
		return "position", d.position
	case strings.HasPrefix(field, "CA"):
		return text("comment", 2, &d.r.Comment, decodeASCII)
	case field[0] == 'C' && digits && len(field) == len("C2"):
		return text("status", 1, &d.r.Status,
			func(digit string) (string, error) {
				d.r.ClearsStatus = digit == "0"
				return d.statuses()[digit[0]-'0'], nil
			})
	case field[0] == 'C' && digits && len(field) == len("C100"):
		return "ctcss_hz", d.tone
	case field[0] == 'C' && digits && len(field) == len("C146520"):
		return "frequency_mhz", d.frequency
	case field[0] == 'C':
		return text("comment", 1, &d.r.Comment, DecodeMultiPress)
	case field[0] == 'D':
		return text("message", 1, &d.r.Message, DecodeMultiPress)
	}
	return "macro", d.macro
}

func (d *decoder) call(field string) (err error) {
	r, end := d.r, len(field)-1
	if len(field) == 1+suffixSize && quantity.IsDigits(field[1:]) {
		d.explain(field, "callsign")
		r.Callsign = field[1:]
		r.CallForm = opt.Of(Short)
		r.Overlay = ""
		return nil
	}
	// The checksum and the overlay are parsed from the right, and the rest is
	// the callsign.
	overlay := end - 1
	if overlay > 0 && !isDigit(field[overlay]) {
		overlay--
	}
	if overlay < 2 {
		d.explain(field, "callsign")
		return diag.Errorf("", "%s is too short for a call, an overlay and a checksum", field)
	}
	d.explain(field[:overlay], "callsign")
	d.explain(field[overlay:end], "overlay")
	want := checksum(field[:end])
	d.explainAs(field[end:], "checksum", "the keys before it give "+string(want))
	call, callErr := DecodeTwoKey(field[1:overlay])
	r.Overlay, err = DecodeTwoKey(field[overlay:end])
	r.Callsign = call
	r.CallForm = opt.Of(Full)
	switch {
	case field[end] != want:
		return diag.Errorf("checksum", "%s ends in %c, but %c was expected",
			diag.Quote(field), field[end], want)
	case err != nil || r.Overlay == " ":
		return diag.Errorf("overlay", "%s names no letter", field[overlay:end])
	case callErr != nil:
		return callErr
	case len(call) == suffixSize && quantity.IsDigits(call):
		r.CallForm.V = Suffix
	}
	return checkCall(call)
}

func checkCall(call string) error {
	if len(call) > MaxName || strings.Contains(call, " ") {
		return diag.Errorf("", "%s is not up to %d letters and digits", diag.Quote(call), MaxName)
	}
	return nil
}

func (d *decoder) digitCall(field string) (err error) {
	d.explain(field, "callsign")
	d.r.Overlay = ""
	switch keys := field[2:]; len(keys) {
	case callSize + placeDigits(callSize):
		d.r.CallForm = opt.Of(TenDigit)
		d.r.Callsign, err = decodeFixedWidth(keys, callSize)
	case suffixSize + placeDigits(suffixSize):
		d.r.CallForm = opt.Of(FiveDigit)
		d.r.Callsign, err = decodeFixedWidth(keys, suffixSize)
	default:
		err = diag.Errorf("", "AC takes ten digits or five, not %d", len(keys))
	}
	return err
}

// objectName reads an object's name. Like Dire Wolf, it truncates one that a macro made too long.
func (d *decoder) objectName(keys string) (string, error) {
	name, err := readObject(keys)
	if d.inMacro && len(name) > MaxName {
		d.Warn.Handle(diag.Errorf("object", "%s was truncated to %d characters", diag.Quote(name), MaxName))
		return strings.TrimRight(name[:MaxName], " "), nil
	}
	return name, err
}

func readObject(keys string) (string, error) {
	name, err := DecodeTwoKey(keys)
	name = strings.TrimRight(name, " ")
	if err == nil && (name == "" || len(name) > MaxName) {
		err = diag.Errorf("", "%s is not 1 to %d characters", diag.Quote(name), MaxName)
	}
	return name, err
}

func (d *decoder) symbol(field string) error {
	d.explain(field, "symbol")
	if len(field) >= len("AB1nn") {
		code, ok := quantity.ParseDigits(field[3:5])
		table, _ := DecodeTwoKey(field[5:])
		if field[2] != '0' {
			table = map[string]string{"1": "/", "2": `\`}[field[2:3]+field[5:]]
		}
		if ok && len(table) == 1 {
			d.r.Symbol = (aprs.Symbol{table[0], ' ' + byte(code)})
			if d.r.Symbol.Valid() {
				return nil
			}
		}
	}
	return diag.Errorf("", "%s is not AB1nn, AB2nn or AB0nn and an overlay, with nn from 01 to 94",
		diag.Quote(field))
}

// positionDigits is the number of digits that follow B0 to B8 in APRStt 2.41.
var positionDigits = [9]int{1, 2, 4, 6, 8, 5, 6, 6, 8}

// checkPosition validates a position field when there is no site.
func checkPosition(field string) error {
	if len(field) < 3 || field[0] != 'B' || quantity.HexValue(field[1]) > 13 ||
		quantity.HexValue(field[1]) < 0 || !quantity.IsDigits(field[2:]) {
		return diag.Errorf("position", "%s is not B, a format's key and digits", diag.Quote(field))
	}
	format := int(field[1] - '0')
	if format < len(positionDigits) && len(field)-2 != positionDigits[format] {
		return diag.Errorf("position", "%s takes %s, not %d, unless a --site says otherwise",
			field[:2], diag.Plural(positionDigits[format], "digit"), len(field)-2)
	}
	return nil
}

func (d *decoder) position(field string) error {
	if d.Site == nil {
		d.explain(field, "position")
		d.setPosition(field)
		return checkPosition(field)
	}
	spot, err := d.Site.Locate(field)
	if err != nil || !spot.Point.OK {
		d.explain(field, "ambiguity")
		d.ambiguity = opt.Of(spot.Ambiguity)
		return diag.InField("position", err)
	}
	p := spot.Point.V
	d.explainAs(field, "position",
		strings.TrimSpace(quantity.Format(p.Lat)+", "+quantity.Format(p.Lon)+" "+spot.Name))
	d.setPosition(field)
	d.r.Coordinates = record.CoordinatesOf(p)
	d.r.Place = spot.Name
	d.r.Ambiguity = spot.Ambiguity
	return nil
}

func (d *decoder) setPosition(field string) {
	if d.r.Position != "" {
		d.Warn.Handle(errDuplicateField("position"))
	}
	d.r.Position = field
}

func errDuplicateField(field string) error {
	return diag.Errorf(field, "appears twice; the last one is used")
}

func (d *decoder) frequency(field string) error {
	d.explain(field, "frequency_mhz")
	kilohertz, _ := quantity.ParseDigits(field[1:])
	d.r.FrequencyMHz = opt.Of(float64(kilohertz) / 1000)
	return nil
}

// ctcssTones are the standard CTCSS tones, in hertz. The keys carry only the
// integer part.
var ctcssTones = []float64{
	67, 69.3, 71.9, 74.4, 77, 79.7, 82.5, 85.4, 88.5, 91.5, 94.8, 97.4, 100, 103.5, 107.2,
	110.9, 114.8, 118.8, 123, 127.3, 131.8, 136.5, 141.3, 146.2, 151.4, 156.7, 159.8, 162.2,
	165.5, 167.9, 171.3, 173.8, 177.3, 179.9, 183.5, 186.2, 189.9, 192.8, 196.6, 199.5,
	203.5, 206.5, 210.7, 218.1, 225.7, 229.1, 233.6, 241.8, 250.3, 254.1,
}

func (d *decoder) tone(field string) error {
	d.explain(field, "ctcss_hz")
	hertz, _ := quantity.ParseDigits(field[1:])
	d.r.CTCSSHz = opt.Of(float64(hertz))
	i := slices.IndexFunc(ctcssTones,
		func(tone float64) bool { return math.Floor(tone) == float64(hertz) })
	if i >= 0 {
		d.r.CTCSSHz.V = ctcssTones[i]
	} else {
		d.Warn.Handle(diag.Errorf("ctcss_hz", "%d is not a standard tone", hertz))
	}
	return nil
}
