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

// Report is a decoded key string, such as
//
//	B23050*C146520*C2*A9A2B42A7A7C71#
type Report struct {
	Kind    Kind
	Keys    string
	Time    time.Time          // from the log's timestamp
	OffsetS opt.Value[float64] // from the start of a recording

	Callsign string
	CallForm opt.Value[CallForm]
	Overlay  string
	Object   string
	Symbol   aprs.Symbol

	Position    string // the keys of the position field
	Coordinates record.Coordinates
	Place       string
	Ambiguity   int // the number of position digits to blank

	FrequencyMHz opt.Value[float64]
	CTCSSHz      opt.Value[float64]
	Comment      string
	Status       string
	// ClearsStatus is set for status 0. A site may give another status the same word.
	ClearsStatus bool
	Message      string
	Clock        opt.Value[quantity.Clock]
}

// Kind is the type of a key string.
type Kind uint8

// The kinds of string.
const (
	ReportKind Kind = iota
	QueryKind
	ClockKind
)

// Kinds are the names of the kinds.
var Kinds = record.Names[Kind]{"report", "query", "clock"}

// CallForm is the way in which a callsign is keyed.
type CallForm uint8

// The call forms. Spelled sends the last three characters. It decodes as Full,
// because only a gateway can distinguish it from a tactical call.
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

// ClearStatus is the status that removes an earlier one.
const ClearStatus = "clear"

// Statuses are the default words for the status digits. A site may replace
// them.
var Statuses = [10]string{
	ClearStatus, "off duty", "enroute", "in service", "returning", "committed", "special",
	"priority", "emergency", "custom 1",
}

// Spot is the meaning of a position field.
type Spot struct {
	Point     opt.Value[geo.Point] // absent for a field that only sets the ambiguity
	Name      string
	Ambiguity int
}

// Site gives keys their local meaning. A Codec works without one, but then
// cannot resolve coordinates or macros.
type Site interface {
	// Locate returns the meaning of a position field.
	Locate(keys string) (Spot, error)
	// Expand returns the expansion of a macro.
	Expand(keys string) (string, bool)
	// StatusWords returns the words for the status digits.
	StatusWords() [10]string
	// KeysFor returns the position field for a spot's name or point. It uses
	// the named format, or the most precise one if the name is empty.
	KeysFor(want Spot, format string) (string, error)
	// AmbiguityKeys returns the field that blanks the given number of digits.
	AmbiguityKeys(digits int) (string, bool)
	// CallWait returns how soon a callsign must follow the fields that belong to it.
	CallWait() time.Duration
}

// Codec encodes and decodes key strings. The zero value is ready to use.
type Codec struct {
	Site Site // may be nil
	// Warn, if set, is called for anything unusual in a string that is still
	// usable.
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

// Fields returns the schema of a report.
func Fields() record.Schema[Report] {
	fields := record.Schema[Report]{
		record.Value("kind", record.Enum(Kinds), func(r *Report) *Kind { return &r.Kind }),
		record.String("keys", func(r *Report) *string { return &r.Keys }),
		record.NonZero("time", record.Time,
			func(r *Report) *time.Time { return &r.Time }).Ignored(),
		record.Optional("offset_s", record.Float(quantity.Number{Places: 3}),
			func(r *Report) *opt.Value[float64] { return &r.OffsetS }).Ignored(),
		record.String("callsign", func(r *Report) *string { return &r.Callsign }),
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
			Plausible: quantity.Range{Low: 28, High: 999.999}, // the amateur FM bands
		}),
			func(r *Report) *opt.Value[float64] { return &r.FrequencyMHz }),
		record.Optional("ctcss_hz", record.Float(quantity.Number{
			Unit:   quantity.Hertz,
			Places: 1,
			Max:    999,
		}),
			func(r *Report) *opt.Value[float64] { return &r.CTCSSHz }),
		record.String("comment", func(r *Report) *string { return &r.Comment }),
		record.String("status", func(r *Report) *string { return &r.Status }).OneOf(Statuses[:]...),
		record.String("message", func(r *Report) *string { return &r.Message }),
		record.Optional("clock", record.Clock,
			func(r *Report) *opt.Value[quantity.Clock] { return &r.Clock }),
	).Described(descriptions)
}

// Feature fills in a report's map feature, and reports whether the report has
// coordinates.
func (r *Report) Feature(f *record.Feature) bool {
	p, ok := r.Coordinates.Point()
	f.Name = r.Callsign + r.Object
	f.Description = r.Comment
	f.Point = opt.Of(record.Vertex{Point: p, Time: r.Time})
	return ok
}
