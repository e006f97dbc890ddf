// Package pdt reads NOAA's Platform Description Table (PDT), and compares
// messages with the assignments in it.
package pdt

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// Platform is a platform's assignment. Absent values are not compared.
type Platform struct {
	Address         goes.Address
	Mode            goes.Mode
	Channel         opt.Value[int]
	Rate            int
	Formats         []goes.Format // a message may report any one of these
	First, Interval opt.Value[goes.HMS]
	WindowS         float64
	SecondMode      goes.Mode
	SecondChannel   opt.Value[int]
	Position        record.Coordinates

	location diag.Location
}

// Table holds the platforms by address.
type Table map[goes.Address]*Platform

// PositionFormat is how a table encodes a coordinate as an integer.
type PositionFormat uint8

// The position formats: ten-thousandths of a degree, or (D)DDMMSS.
const (
	Decimal PositionFormat = iota
	DMS
)

// PositionNames are the names of the position formats.
var PositionNames = record.Names[PositionFormat]{"decimal", "dms"}

// fixedColumns locates the fields in a line of the fixed-width table.
var fixedColumns = []struct {
	field     string
	at, width int
}{
	{"address", 6, 8}, {"mode", 14, 1}, {"channel", 15, 3}, {"second_mode", 18, 1},
	{"second_channel", 19, 3},
	{"first", 22, 6}, {"interval", 28, 6}, {"window_s", 34, 4}, {"rate", 38, 4}, {"format", 42, 1},
	{"latitude", 78, 7}, {"longitude", 85, 8},
}

// Platforms returns the sink of a platform table's rows.
func Platforms(positions PositionFormat, yield func(*Platform, diag.Location) error) table.Sink {
	return table.Of("platforms", Fields(positions, false), yield)
}

// Read reads a table in fixed-width text, CSV or JSON.
func Read(in *textio.Input, options table.Options, positions PositionFormat) (Table, error) {
	platforms := Table{}
	add := func(p *Platform, location diag.Location) error {
		if first := platforms[p.Address]; first != nil {
			in.Log.BadRecordf(location, "address", "duplicate address %s (first on line %d)", p.Address, first.location.Line)
			return nil
		}
		if point, _ := p.Position.Point(); point == (geo.Point{}) {
			p.Position = record.Coordinates{} // The table uses 0, 0 for an unknown position.
		}
		platforms[p.Address] = p
		p.location = location
		return nil
	}
	in.DecodeText()
	if !isFixedWidth(string(in.FirstLine())) {
		return platforms, table.ReadAll(in, options, Platforms(positions, add))
	}
	if options.Report != nil {
		options.Report.AddOwnReader(in.Name, nil, "NOAA's fixed-width platform table")
		return platforms, nil
	}
	fields := Fields(positions, true)
	lines := in.Lines(textio.LineLimit)
	for lines.Next() {
		if v, err := splitFixed(lines.Text(), lines.Location()); err != nil {
			in.Log.BadRecord(lines.Location(), err)
		} else if len(v.Items) > 0 {
			if err := fields.ReadValue(v, in.Log, add); err != nil {
				return nil, err
			}
		}
	}
	return platforms, lines.Err()
}

// isFixedWidth looks for an address followed by a channel. It allows for
// leading spaces that an editor has trimmed.
func isFixedWidth(line string) bool {
	for at := 0; at <= 6 && at+12 <= len(line); at++ {
		_, err := goes.ParseAddress(line[at : at+8])
		if err == nil && quantity.IsDigits(line[at+9:at+12]) {
			return true
		}
	}
	return false
}

func splitFixed(line string, location diag.Location) (tree.Value, error) {
	v := tree.Value{Kind: tree.Object, Location: location}
	if strings.TrimSpace(line) == "" {
		return v, nil
	}
	chars := []rune(line)
	for _, c := range fixedColumns {
		isRequired := c.field != "latitude" && len(v.Items) < len(fixedColumns)-2
		if len(chars) >= c.at+c.width {
			v.Items = append(v.Items, tree.Value{
				Key:      c.field,
				Text:     strings.TrimSpace(string(chars[c.at : c.at+c.width])),
				Location: location,
			})
		} else if len(chars) > c.at || isRequired {
			// Only a blank position may be missing from the end of the line.
			return v, diag.Errorf(c.field, "the line ends after %d characters; is it truncated?",
				len(chars))
		}
	}
	return v, nil
}

// Fields returns the schema of a table. It accepts both the Identify record's
// field names and the headers of NOAA's exports.
func Fields(positions PositionFormat, fixedWidth bool) record.Schema[Platform] {
	mode := record.Word(nil, parseMode)
	whole := record.Int[int](quantity.Number{Max: 9999})
	coordinate := func(axis geo.Axis) record.Type[float64] {
		return record.Word(nil, func(text string) (float64, error) {
			return parseCoordinate(text, axis, positions, fixedWidth)
		})
	}
	return record.Schema[Platform]{
		record.Value("address", goes.AddressType,
			func(p *Platform) *goes.Address { return &p.Address }).Required(),
		record.Value("mode", mode,
			func(p *Platform) *goes.Mode { return &p.Mode }),
		record.Optional("channel", whole,
			func(p *Platform) *opt.Value[int] { return &p.Channel }),
		record.Value("rate", goes.RateType,
			func(p *Platform) *int { return &p.Rate }),
		record.Value("format", record.Word(nil, parseFormats),
			func(p *Platform) *[]goes.Format { return &p.Formats }),
		record.Optional("first", goes.HMSType,
			func(p *Platform) *opt.Value[goes.HMS] { return &p.First }),
		record.Optional("interval", record.Interval(goes.HMSType),
			func(p *Platform) *opt.Value[goes.HMS] { return &p.Interval }),
		record.Value("window_s", record.Word(nil, parseWindow),
			func(p *Platform) *float64 { return &p.WindowS }),
		record.Value("second_mode", mode,
			func(p *Platform) *goes.Mode { return &p.SecondMode }),
		record.Optional("second_channel", whole,
			func(p *Platform) *opt.Value[int] { return &p.SecondChannel }),
		record.Optional("latitude", coordinate(geo.Latitude),
			func(p *Platform) *opt.Value[float64] { return &p.Position.Lat }),
		record.Optional("longitude", coordinate(geo.Longitude),
			func(p *Platform) *opt.Value[float64] { return &p.Position.Lon }),
	}
}

func parseMode(text string) (goes.Mode, error) {
	// A dual-mode platform (D) is self-timed on its prime channel. U and N mean
	// none.
	letters := map[string]goes.Mode{
		"S": goes.SelfTimed,
		"D": goes.SelfTimed,
		"R": goes.Random,
		"I": goes.Interrogate,
		"U": 0,
		"N": 0,
	}
	if mode, ok := letters[strings.ToUpper(text)]; ok {
		return mode, nil
	}
	return goes.Modes.Parse(text)
}

func parseFormats(text string) ([]goes.Format, error) {
	switch strings.ToUpper(text) {
	case "A":
		return []goes.Format{goes.ASCIIFormat}, nil
	case "P":
		return []goes.Format{goes.PseudoBinaryFormat}, nil
	case "B": // The table predates true binary messages, so B covers both.
		return []goes.Format{goes.PseudoBinaryFormat, goes.BinaryMessages}, nil
	}
	format, err := goes.Formats.Parse(text)
	return []goes.Format{format}, err
}

// parseWindow reads MMSS, mm:ss, hh:mm:ss or seconds.
func parseWindow(text string) (float64, error) {
	if len(text) == len("MMSS") && quantity.IsDigits(text) {
		text = text[:2] + ":" + text[2:]
	}
	if strings.Count(text, ":") == 1 {
		text = "0:" + text
	}
	if !strings.Contains(text, ":") {
		return quantity.Number{Unit: quantity.Seconds, Places: 1, Max: 3600}.Parse(text,
			quantity.Style{})
	}
	seconds, err := quantity.ParseClock(text)
	return float64(seconds), err
}

func parseCoordinate(
	text string,
	axis geo.Axis,
	positions PositionFormat,
	fixedWidth bool,
) (float64, error) {
	n, err := strconv.Atoi(strings.ReplaceAll(text, " ", ""))
	isWholeDegrees := !fixedWidth && math.Abs(float64(n)) <= axis.Limit
	if err != nil || isWholeDegrees {
		return axis.Parse(text)
	}
	if positions == Decimal {
		return axis.Parse(quantity.Format(float64(n) / 10000))
	}
	size := max(n, -n)
	parts := []string{
		strconv.Itoa(size / 10000),
		strconv.Itoa(size / 100 % 100),
		strconv.Itoa(size % 100),
	}
	degrees, err := axis.Parse(strings.Join(parts, " "))
	return degrees * float64(cmp.Compare(n, 0)), err
}

func (p *Platform) hasChannel(channel int) bool {
	return slices.Contains([]int{p.Channel.V, p.SecondChannel.V}, channel)
}
