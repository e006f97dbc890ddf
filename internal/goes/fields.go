package goes

import (
	"errors"
	"slices"
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// These field types are shared with the platform table.
var (
	AddressType = record.Word(func(dst []byte, a Address) []byte { return a.Append(dst) },
		ParseAddress)
	// RateType is a bit rate, which may have its unit, as in "300 bps".
	RateType = record.Int[int](quantity.Number{Unit: quantity.BitsPerSecond, Max: 1 << 30})
	HMSType  = record.AsClock(record.Word(func(dst []byte, t HMS) []byte { return t.append(dst) },
		func(text string) (HMS, error) {
			c, err := quantity.ParseClock(text)
			return HMSOf(c), err
		}))
)

var (
	integerType = record.Int[int](quantity.Number{Max: 1 << 30})
	decimalType = record.Float(quantity.Number{Places: 3})
	problemType = record.Map(record.Text, error.Error, errors.New)
	crcType     = record.Word(
		func(dst []byte, crc uint16) []byte { return quantity.AppendHex(dst, uint64(crc), 4) }, nil)
)

// Fields returns the schema of a message. Pack ignores the fields that only a
// capture provides.
func Fields() record.Schema[Message] {
	isIdentify := func(m *Message) bool { return m.Kind == IdentifyKind }
	return record.Schema[Message]{
		record.Value("kind", record.Enum(Kinds), func(m *Message) *Kind { return &m.Kind }).Unlisted(),
		record.Optional("address", AddressType,
			func(m *Message) *opt.Value[Address] { return &m.Address }),
		record.Group(func(m *Message) bool { return !m.Time.IsZero() }, headerFields()...).Ignored(),
		record.Flag("time_sync", func(m *Message) *opt.Value[bool] { return &m.TimeSync }),
		record.Group(isIdentify, identifyFields()...),
		record.Group(func(m *Message) bool { return !isIdentify(m) }, bodyFields()...).Ignored(),
		record.Slice("problems", problemType, func(m *Message) *[]error { return &m.Problems }).Unlisted(),
		record.Optional("counter", integerType,
			func(m *Message) *opt.Value[int] { return &m.Counter }).Ignored(),
	}.Described(messageDescriptions)
}

func headerFields() record.Schema[Message] {
	return record.Schema[Message]{
		record.NonZero("time", record.Time, func(m *Message) *time.Time { return &m.Time }),
		record.NonZero("end_time", record.Time, func(m *Message) *time.Time { return &m.EndTime }),
		record.String("code", func(m *Message) *string { return &m.Code }),
		record.Optional("sequence", integerType, func(m *Message) *opt.Value[int] { return &m.Sequence }),
		record.NonZero("channel", integerType, func(m *Message) *int { return &m.Channel }),
		record.NonZero("rate", RateType, func(m *Message) *int { return &m.Rate }),
		record.String("spacecraft", func(m *Message) *string { return &m.Spacecraft }),
		record.Optional("signal_dbm", decimalType,
			func(m *Message) *opt.Value[float64] { return &m.SignalDBm }),
		record.Optional("frequency_offset_hz", decimalType,
			func(m *Message) *opt.Value[float64] { return &m.FrequencyOffsetHz }),
		record.Optional("phase_noise_deg", decimalType,
			func(m *Message) *opt.Value[float64] { return &m.PhaseNoiseDeg }),
		record.Optional("good_phase_pct", decimalType,
			func(m *Message) *opt.Value[float64] { return &m.GoodPhasePct }),
		record.String("modulation", func(m *Message) *string { return &m.Modulation }),
		record.String("quality", func(m *Message) *string { return &m.Quality }),
		record.String("source", func(m *Message) *string { return &m.Source }),
		record.String("secondary_source", func(m *Message) *string { return &m.SecondarySource }),
		record.Slice("flags", record.Text, func(m *Message) *[]string { return &m.Flags }),
	}
}

func identifyFields() record.Schema[Message] {
	flex := record.Schema[Flex]{
		record.Value("type", record.Int[int](quantity.Number{Max: 7}),
			func(f *Flex) *int { return &f.Type }).Required(),
		record.Value("hex", record.Hex, func(f *Flex) *[]byte { return &f.Data }).Required(),
		record.Derived("text", record.Text, (*Flex).Text),
	}.Described(flexDescriptions)
	return slices.Concat(
		record.Schema[Message]{
			record.NonZero("format_version", integerType,
				func(m *Message) *int { return &m.FormatVersion }).Unlisted(),
		},
		record.OptionalPosition(5, func(m *Message) *record.Coordinates { return &m.Position }),
		record.Schema[Message]{
			record.Optional("transmitter_id", record.Int[int](quantity.Number{Max: 1023}),
				func(m *Message) *opt.Value[int] { return &m.TransmitterID }),
			record.String("serial", func(m *Message) *string { return &m.Serial }),
			record.String("firmware", func(m *Message) *string { return &m.Firmware }),
			record.Object("prime", channelFields(),
				func(m *Message) *opt.Value[Channel] { return &m.Prime }),
			record.Object("second", channelFields().Without("first", "window_s"),
				func(m *Message) *opt.Value[Channel] { return &m.Second }),
			record.String("location", func(m *Message) *string { return &m.Location }),
			record.String("manufacturer_data",
				func(m *Message) *string { return &m.ManufacturerData }),
			record.List("flex", flex, func(m *Message) *[]Flex { return &m.Flex }),
			record.Optional("crc", crcType,
				func(m *Message) *opt.Value[uint16] { return &m.CRC }).Ignored(),
		})
}

func channelFields() record.Schema[Channel] {
	const largestCode = 7
	return record.Schema[Channel]{
		record.Value("channel", integerType, func(c *Channel) *int { return &c.Number }).Required(),
		record.Computed("frequency_hz", record.OrZero(decimalType),
			func(c *Channel) (float64, bool) {
				hertz, ok := FrequencyHz(c.Number)
				return float64(hertz), ok
			},
			func(c *Channel, hertz float64) { c.statedHz = hertz }).Unlisted(),
		record.NonZero("rate", RateType, func(c *Channel) *int { return &c.Rate }).OneOf("300", "1200"),
		record.NonZero("format", record.OpenEnum(Formats, largestCode),
			func(c *Channel) *Format { return &c.Format }),
		record.Optional("binary_format", record.Enum(BinaryFormats),
			func(c *Channel) *opt.Value[BinaryFormat] { return &c.BinaryFormat }),
		record.NonZero("mode", record.OpenEnum(Modes, largestCode),
			func(c *Channel) *Mode { return &c.Mode }),
		record.Optional("first", HMSType, func(c *Channel) *opt.Value[HMS] { return &c.First }),
		record.Optional("interval", record.Interval(HMSType),
			func(c *Channel) *opt.Value[HMS] { return &c.Interval }),
		record.Optional("window_s",
			record.Float(quantity.Number{Unit: quantity.Seconds, Places: 1}),
			func(c *Channel) *opt.Value[float64] { return &c.WindowS }),
	}.Described(channelDescriptions)
}

func bodyFields() record.Schema[Message] {
	numbers := record.Nullable(decimalType)
	sensor := record.Schema[Sensor]{
		record.Optional("index", integerType, func(s *Sensor) *opt.Value[int] { return &s.Index }),
		record.Optional("day", integerType, func(s *Sensor) *opt.Value[int] { return &s.Day }),
		record.Optional("time", record.Clock,
			func(s *Sensor) *opt.Value[quantity.Clock] { return &s.Time }),
		record.Optional("interval_min", integerType,
			func(s *Sensor) *opt.Value[int] { return &s.IntervalMin }),
		record.Slice("values", numbers,
			func(s *Sensor) *[]opt.Value[float64] { return &s.Numbers }),
	}.Described(sensorDescriptions)
	return record.Schema[Message]{
		record.Optional("binary_format", record.Enum(BinaryFormats),
			func(m *Message) *opt.Value[BinaryFormat] { return &m.BinaryFormat }),
		record.String("text", func(m *Message) *string { return &m.Text }),
		record.Derived("payload_hex", record.Hex,
			func(m *Message) ([]byte, bool) { return m.Body, len(m.Body) > 0 }),
		record.Slice("values", numbers,
			func(m *Message) *[]opt.Value[float64] { return &m.Numbers }),
		record.String("group", func(m *Message) *string { return &m.Group }),
		record.Optional("age_min", integerType, func(m *Message) *opt.Value[int] { return &m.AgeMin }),
		record.List("sensors", sensor, func(m *Message) *[]Sensor { return &m.Sensors }),
		record.Optional("battery_v", decimalType,
			func(m *Message) *opt.Value[float64] { return &m.BatteryV }),
	}
}

// Feature fills in the map feature of an Identify message, and reports whether
// the message has a position.
func (m *Message) Feature(f *record.Feature) bool {
	p, ok := m.Position.Point()
	f.Name = m.Serial
	f.Description = m.Location
	if m.Address.OK {
		f.Name = m.Address.V.String()
	}
	f.Point = opt.Of(record.Vertex{Point: p, Time: m.Time})
	return ok && p.Valid()
}
