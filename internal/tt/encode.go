package tt

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// MemoryKeys is the capacity of a typical radio's DTMF memory.
const MemoryKeys = 16

// Encoded is a key string, with the position field that Encode chose for it, if
// any.
type Encoded struct {
	Keys     string
	Position string
	ErrorM   opt.Value[float64] // the distance of that position from the given coordinates
}

// IsFar reports whether the position is so far from the given coordinates that
// they are probably wrong.
func (e Encoded) IsFar() bool { return e.ErrorM.V > 5000 }

// encoder collects the fields of one key string. It keeps the first error.
type encoder struct {
	*Codec
	r      *Report
	fields []string
	err    error
}

// Encode returns the keys for a report. A place or coordinates are encoded in
// the named position format, or in the site's most precise one if the name is
// empty.
func (c *Codec) Encode(r *Report, positionFormat string) (Encoded, error) {
	content := r.content()
	isReport := r.Kind == ReportKind && !r.Clock.OK
	if !isReport && content != (Report{}) {
		var names []string
		Fields().Without("kind").Cells(&content, func(name, _ string) { names = append(names, name) })
		c.Warn.Handle(diag.Errorf(strings.Join(names, ", "), "not sent, because a query or a clock setting has no other fields"))
	}
	switch {
	case isReport && r.Keys != "" && content == (Report{}):
		line, err := ParseLine(r.Keys)
		return Encoded{Keys: line.Keys}, err
	case r.Kind == QueryKind:
		return Encoded{Keys: queryKeys + "#"}, nil
	case r.Kind == ClockKind || r.Clock.OK:
		hour, minute, second := r.Clock.V.Split()
		if !r.Clock.OK || hour > 23 || second != 0 || r.Callsign != "" {
			return Encoded{}, diag.Errorf("clock",
				"must be a time from 00:00 to 23:59, with no other field")
		}
		return Encoded{Keys: fmt.Sprintf("%s%02d%02d#", clockKeys, hour, minute)}, nil
	}
	e := encoder{Codec: c, r: r}
	result := e.position(positionFormat)
	if r.FrequencyMHz.OK {
		e.add("frequency_mhz", "C", fmt.Sprintf("%06.0f", math.Round(r.FrequencyMHz.V*1000)), nil)
	}
	if r.CTCSSHz.OK {
		e.add("ctcss_hz", "C", fmt.Sprintf("%03d", int(r.CTCSSHz.V)), nil)
	}
	e.comment()
	e.status()
	if r.Message != "" {
		keys, err := EncodeMultiPress(e.toUpper("message", r.Message))
		e.add("message", "D", keys, err)
	}
	if r.Symbol != (aprs.Symbol{}) {
		e.add("symbol", "", SymbolKeys(r.Symbol), nil)
	}
	e.name()
	if len(e.fields) == 0 {
		e.add("callsign", "", "", diag.Errorf("", "missing"))
	}
	result.Keys = strings.Join(e.fields, "*") + "#"
	return result, e.err
}

// content returns the fields that the keys of a report can carry.
func (r *Report) content() Report {
	c := *r
	c.Kind, c.Keys, c.Time = ReportKind, "", time.Time{}
	c.OffsetS, c.Clock = opt.Value[float64]{}, opt.Value[quantity.Clock]{}
	return c
}

func (e *encoder) add(name, prefix, keys string, err error) {
	e.fields = append(e.fields, prefix+keys)
	if e.err == nil && err != nil {
		e.err = inField(name, err)
	}
}

// toUpper converts text to capitals, because the keypad has no lower case. It
// warns unless field is empty.
func (e *encoder) toUpper(field, text string) string {
	upper := strings.Map(func(c rune) rune {
		if c >= 'a' && c <= 'z' {
			return c - 'a' + 'A'
		}
		return c
	}, text)
	if upper != text && field != "" {
		e.Warn.Handle(diag.Errorf(field, "sent in capitals"))
	}
	return upper
}

func (e *encoder) position(format string) (result Encoded) {
	r := e.r
	point, hasPosition := r.Coordinates.Point()
	keys := e.toUpper("", strings.TrimSpace(r.Position))
	err := r.Coordinates.Validate()
	choose := (hasPosition || r.Place != "") && (keys == "" || format != "")
	var spot Spot
	switch {
	case err != nil:
	case choose && e.Site == nil:
		err = diag.Errorf("", "a place or coordinates need --site, which defines the position formats; 'avtool tt --help' shows a minimal site file")
	case choose:
		keys, err = e.Site.KeysFor(Spot{Point: opt.If(point, hasPosition), Name: r.Place}, format)
		result.Position = keys
	case keys != "" && e.Site == nil:
		err = checkPosition(keys)
	}
	if err == nil && keys != "" && e.Site != nil {
		spot, err = e.Site.Locate(keys)
	}
	if err != nil || keys != "" {
		e.add("position", "", keys, err)
	}
	if off := spot.Point.V.Distance(point); hasPosition && spot.Point.OK && (choose || off > 1) {
		result.Position = keys
		result.ErrorM = opt.Of(off)
	}
	isPlaceOverridden := hasPosition || !choose
	if err == nil && r.Place != "" && keys != "" && isPlaceOverridden && e.Site != nil &&
		!strings.EqualFold(strings.TrimSpace(r.Place), spot.Name) {
		e.Warn.Handle(diag.Errorf("place", "%s is ignored, because the record also has a position",
			diag.Quote(r.Place)))
	}
	if r.Ambiguity > 0 && e.Site == nil && keys == "" {
		e.Warn.Handle(diag.Errorf("ambiguity", "not sent, because only --site defines keys for it"))
	}
	if r.Ambiguity > spot.Ambiguity && e.Site != nil {
		blanking, ok := e.Site.AmbiguityKeys(r.Ambiguity)
		err = nil
		if !ok {
			err = diag.Errorf("", "the site defines no keys for it")
		}
		e.add("ambiguity", "", blanking, err)
	}
	return result
}

// plainSpaces replaces the no-break spaces that come with text from web pages and spreadsheets.
var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

func (e *encoder) comment() {
	if e.r.Comment == "" {
		return
	}
	comment := plainSpaces.Replace(e.r.Comment)
	keys, err := EncodeMultiPress(e.toUpper("", comment))
	if err != nil {
		keys, err = EncodeASCII(comment)
		if err == nil {
			e.Warn.Handle(diag.Errorf("comment",
				"contains punctuation, so it is sent in Dire Wolf's CA form, which other gateways cannot decode"))
		}
		e.add("comment", "CA", keys, err)
		return
	}
	e.toUpper("comment", e.r.Comment)
	// At these lengths the field would decode as a status, a tone or a
	// frequency.
	if quantity.IsDigits(keys) && slices.Contains([]int{1, 3, 6}, len(keys)) {
		keys += "A"
	}
	e.add("comment", "C", keys, nil)
}

func (e *encoder) status() {
	word := strings.TrimSpace(e.r.Status)
	if word == "" {
		return
	}
	words := e.statuses()
	digit, err := record.Names[int](words[:]).ParseOrNumber(word, 9)
	e.add("status", "C", fmt.Sprint(digit), err)
}

// SymbolKeys returns the keys of a symbol field.
func SymbolKeys(s aprs.Symbol) string {
	table := strings.IndexByte(`/\`, s[0]) + 1
	overlay := ""
	if table == 0 {
		overlay, _ = EncodeTwoKey(string(s[:1])) // A valid symbol's overlay is a capital or a digit.
	}
	return fmt.Sprintf("AB%d%02d%s", table, s[1]-' ', overlay)
}

func (e *encoder) name() {
	r := e.r
	if r.Object != "" {
		keys, err := EncodeTwoKey(e.toUpper("object", r.Object))
		if err == nil {
			_, err = readObject(keys)
		}
		e.add("object", "AA", keys, err)
	}
	call := e.toUpper("", strings.TrimSpace(r.Callsign))
	overlay := e.toUpper("", strings.TrimSpace(r.Overlay))
	if call == "" {
		if overlay != "" || r.CallForm.OK {
			e.add("callsign", "", "",
				diag.Errorf("", "missing; an overlay or a call form needs a callsign"))
		} else if r.Object == "" && len(e.fields) > 0 && e.err == nil {
			e.Warn.Handle(diag.Errorf("callsign",
				"missing; a gateway discards these keys unless a callsign follows within %g s",
				e.CallWait().Seconds()))
		}
		return
	}
	form := r.CallForm.V
	if !r.CallForm.OK && len(call) == suffixSize && quantity.IsDigits(call) {
		form = Suffix
	}
	_, err := EncodeTwoKey(overlay)
	lacksRoom := overlay != "" && (form == Short || form >= TenDigit)
	if err != nil || len(overlay) > 1 ||
		lacksRoom {
		e.add("overlay", "", "",
			diag.Errorf("",
				"%s cannot be sent; an overlay is one digit or letter, and needs the call form full, suffix or spelled",
				diag.Quote(overlay)))
	}
	keys, err := callKeys(call, cmp.Or(overlay, "0"), form)
	e.add("callsign", "", keys, err)
	if !r.CallForm.OK && !strings.ContainsAny(call, "0123456789") && err == nil {
		e.Warn.Handle(diag.Errorf("callsign", "%s has no digit, so it is not an amateur callsign",
			diag.Quote(r.Callsign)))
	}
	if len(keys)+len("#") > MemoryKeys && e.err == nil {
		e.Warn.Handle(diag.Errorf("callsign", "%s needs %d keys, but a radio's memory holds %d",
			call, len(keys)+1, MemoryKeys))
	}
}

func callKeys(call, overlay string, form CallForm) (keys string, err error) {
	if strings.Contains(call, "-") {
		return "", diag.Errorf("", "%s has an SSID; omit it, because the gateway adds -12", call)
	}
	keys, err = EncodeTwoKey(call)
	if err != nil || checkCall(call) != nil {
		return "", cmp.Or(err, checkCall(call))
	}
	if form != Full && form != TenDigit && len(call) < suffixSize {
		return "", diag.Errorf("", "%s is too short to have a suffix", call)
	}
	switch form {
	case TenDigit:
		keys, err = EncodeTenDigit(call)
		return "AC" + keys, err
	case FiveDigit:
		keys, err = encodeFixedWidth(SuffixOf(call), suffixSize)
		return "AC" + keys, err
	case Short:
		return "A" + SuffixDigits(call), nil
	case Suffix:
		keys = SuffixDigits(call)
	case Spelled:
		keys, _ = EncodeTwoKey(SuffixOf(call))
	case Full:
		isOneDigit := len(call) == 1 && quantity.IsDigits(overlay)
		if quantity.IsDigits(call) &&
			(len(call) == suffixSize || isOneDigit) {
			return "", diag.Errorf("",
				"%s would be decoded as a suffix or a short call; use one of those call forms", call)
		}
	}
	overlayKeys, _ := EncodeTwoKey(overlay) // The caller has checked it.
	keys = "A" + keys + overlayKeys
	return keys + string(checksum(keys)), nil
}
