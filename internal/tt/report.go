// Package tt encodes and decodes the key strings of APRStt, with Dire Wolf's
// additions. docs/tt.md has the record and the readings.
package tt

import (
	"time"

	"avtool/internal/aprs"
	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Report is one string of keys:
//
//	B23050*C146520*C2*A9A2B42A7A7C71#
type Report struct {
	Kind    Kind
	Keys    string
	Time    time.Time          // that a log gave it
	OffsetS opt.Value[float64] // into a recording

	Callsign string
	CallForm opt.Value[CallForm]
	Overlay  string
	Object   string
	Symbol   aprs.Symbol

	Position    string // as keyed
	Coordinates record.Coordinates
	Place       string
	Ambiguity   int // digits to blank

	FrequencyMHz opt.Value[float64]
	CTCSSHz      opt.Value[float64]
	Comment      string
	Status       string
	Message      string
	Clock        opt.Value[quantity.Clock]
}

// Kind is the sort of string.
type Kind uint8

// The kinds of string.
const (
	ReportKind Kind = iota
	QueryKind
	ClockKind
)

// Kinds are the names of the kinds.
var Kinds = record.Names[Kind]{"report", "query", "clock"}

// CallForm is how a callsign is keyed.
type CallForm uint8

// The call forms. Spelled, the last three characters, decodes as Full, since
// only a gateway can tell it from a tactical call.
const (
	Full CallForm = iota
	Suffix
	Short
	Spelled
	TenDigit
	FiveDigit
)

// CallForms are the names of the call forms.
var CallForms = record.Names[CallForm]{
	"full", "suffix", "short", "spelled", "ten_digit", "five_digit",
}

// ClearStatus is the status that takes an earlier one away.
const ClearStatus = "clear"

// Statuses are the words for the status digits, unless a site has its own.
var Statuses = [10]string{
	ClearStatus, "off duty", "enroute", "in service", "returning", "committed", "special",
	"priority", "emergency", "custom 1",
}

// Spot is what a position field stands for.
type Spot struct {
	Point     opt.Value[geo.Point] // absent for a field that only sets the ambiguity
	Name      string
	Ambiguity int
}

// Site is the local meaning of keys. A Codec works without one, but then knows
// no coordinates and no macros.
type Site interface {
	// Locate returns what a position field stands for.
	Locate(keys string) (Spot, error)
	// Expand returns the keys that a macro stands for.
	Expand(keys string) (string, bool)
	// StatusWords returns the words for the status digits.
	StatusWords() [10]string
	// KeysFor returns the position field for a named place or for the point of
	// a spot, in the named format or else the best one.
	KeysFor(want Spot, format string) (string, error)
	// AmbiguityKeys returns the field that blanks so many digits.
	AmbiguityKeys(digits int) (string, bool)
	// CallWait returns how soon a callsign must follow the fields that belong to it.
	CallWait() time.Duration
}

// Codec encodes and decodes strings.
type Codec struct {
	Site Site // may be nil
	// Warn takes what is odd in a string that is used all the same.
	Warn diag.Handler
}

// CallWait returns how soon a callsign must follow the fields that belong to it.
func (c *Codec) CallWait() time.Duration {
	if c.Site == nil {
		return DefaultCallWait
	}
	return c.Site.CallWait()
}

func (c *Codec) statuses() [10]string {
	if c.Site == nil {
		return Statuses
	}
	return c.Site.StatusWords()
}

// Fields lists the fields of a report.
func Fields() record.Schema[Report] {
	fields := record.Schema[Report]{
		record.Value("kind", record.Enum(Kinds), func(r *Report) *Kind { return &r.Kind }),
		record.String("keys", func(r *Report) *string { return &r.Keys }).Ignored(),
		record.NonZero("time", record.Time,
			func(r *Report) *time.Time { return &r.Time }).Ignored(),
		record.Optional("offset_s", record.Float(quantity.Number{Places: 3}),
			func(r *Report) *opt.Value[float64] { return &r.OffsetS }).Ignored(),
		record.String("callsign", func(r *Report) *string { return &r.Callsign }).Aliases("call"),
		record.Optional("call_form", record.Enum(CallForms),
			func(r *Report) *opt.Value[CallForm] { return &r.CallForm }),
		record.String("overlay", func(r *Report) *string { return &r.Overlay }),
		record.String("object", func(r *Report) *string { return &r.Object }),
		record.NonZero("symbol", record.Custom(aprs.AppendSymbol, aprs.ParseSymbolOrName),
			func(r *Report) *aprs.Symbol { return &r.Symbol }),
		record.String("position", func(r *Report) *string { return &r.Position }),
	}
	fields = append(fields,
		record.OptionalPosition(6, func(r *Report) *record.Coordinates { return &r.Coordinates })...)
	return append(fields,
		record.String("place", func(r *Report) *string { return &r.Place }),
		record.NonZero("ambiguity", record.Int[int](quantity.Number{Max: 4}),
			func(r *Report) *int { return &r.Ambiguity }),
		record.Optional("frequency_mhz", record.Float(quantity.Number{
			Unit:      quantity.Megahertz,
			Places:    3,
			Max:       999.999,
			Plausible: quantity.Range{Low: 28, High: 999.999}, // where FM is used
		}),
			func(r *Report) *opt.Value[float64] { return &r.FrequencyMHz }).Aliases("freq", "mhz"),
		record.Optional("ctcss_hz", record.Float(quantity.Number{
			Unit:   quantity.Hertz,
			Places: 1,
			Max:    999,
		}),
			func(r *Report) *opt.Value[float64] { return &r.CTCSSHz }).Aliases("tone", "pl"),
		record.String("comment", func(r *Report) *string { return &r.Comment }),
		record.String("status", func(r *Report) *string { return &r.Status }),
		record.String("message", func(r *Report) *string { return &r.Message }),
		record.Optional("clock", record.Clock,
			func(r *Report) *opt.Value[quantity.Clock] { return &r.Clock }),
	)
}

// Feature puts a report on a map.
func (r *Report) Feature(f *record.Feature) bool {
	p, ok := r.Coordinates.Point()
	f.Name = r.Callsign + r.Object
	f.Description = r.Comment
	f.Point = opt.Of(record.Vertex{Point: p, Time: r.Time})
	return ok
}
