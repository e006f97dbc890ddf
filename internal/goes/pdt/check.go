package pdt

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Finding is a difference between a message and the platform table, or a fault
// in the message itself.
type Finding struct {
	diag.Error
	Address            opt.Value[goes.Address]
	Time               time.Time
	Reported, Assigned string
}

func newFinding(field, problem, reported, assigned string) Finding {
	e := diag.Error{Field: field, Cause: errors.New(problem)}
	return Finding{Error: e, Reported: reported, Assigned: assigned}
}

// FindingFields returns the schema of a finding.
func FindingFields() record.Schema[Finding] {
	return record.Schema[Finding]{
		record.Derived("place", record.Text,
			func(f *Finding) (string, bool) { return f.Location.String(), true }),
		record.Optional("address", goes.AddressType,
			func(f *Finding) *opt.Value[goes.Address] { return &f.Address }),
		record.NonZero("time", record.Time, func(f *Finding) *time.Time { return &f.Time }),
		record.String("field", func(f *Finding) *string { return &f.Field }),
		record.String("reported", func(f *Finding) *string { return &f.Reported }),
		record.String("assigned", func(f *Finding) *string { return &f.Assigned }),
		record.Derived("problem", record.Text,
			func(f *Finding) (string, bool) { return f.Cause.Error(), true }),
	}.Described(record.Descriptions{
		"place":    "The file and line of the message.",
		"address":  "The platform's address.",
		"time":     "When the message was received.",
		"field":    "The field that has the problem.",
		"reported": "The value in the message.",
		"assigned": "The value in the platform table.",
		"problem":  "What is wrong.",
	})
}

// Checker checks messages against a Table. If Table is nil, it checks only the
// messages themselves.
type Checker struct {
	Table      Table
	WithinM    float64
	HasBadRows bool

	reported map[reportKey]bool
	findings []Finding
}

// reportKey deduplicates the findings that concern a platform rather than one
// message.
type reportKey struct {
	address goes.Address
	channel int
}

const maxReported = 1 << 18

func (c *Checker) isFirstReport(t reportKey) bool {
	if c.reported == nil || len(c.reported) == maxReported {
		c.reported = map[reportKey]bool{}
	}
	known := c.reported[t]
	c.reported[t] = true
	return !known
}

// Check returns the findings for a message. They are valid until the next call.
func (c *Checker) Check(m *goes.Message, location diag.Location) []Finding {
	c.findings = c.findings[:0]
	for _, problem := range slices.Concat(m.Problems, m.Violations()) {
		// checkPlatform reports a bad address, once for each platform.
		if e := diag.AsError(problem); e.Field != "address" {
			c.findings = append(c.findings, Finding{Error: e})
		}
	}
	c.checkPlatform(m)

	for i := range c.findings {
		f := &c.findings[i]
		f.Location = location
		f.Address = m.Address
		f.Time = m.Time
	}
	return c.findings
}

func (c *Checker) checkPlatform(m *goes.Message) {
	aboutAddress := func(problem string) {
		c.findings = append(c.findings, newFinding("address", problem, "", ""))
	}
	if !m.Address.OK {
		if c.Table != nil {
			aboutAddress(
				"the message has none, so it cannot be found in the table; --address gives one")
		}
		return
	}
	p := c.Table[m.Address.V]
	if c.isFirstReport(reportKey{address: m.Address.V}) {
		if err := m.Address.V.Validate(); err != nil {
			aboutAddress(diag.AsError(err).Cause.Error())
		}
		if p == nil && c.HasBadRows {
			aboutAddress("not in the table, or in one of its bad rows")
		} else if p == nil && c.Table != nil {
			aboutAddress("not in the table")
		}
	}
	switch {
	case p == nil:
	case m.Kind == goes.IdentifyKind:
		c.compareChannels(&m.Identify, p)
		c.comparePosition(m.Position, p.Position)
	case m.Channel != 0 && p.Channel.OK && !p.hasChannel(m.Channel) &&
		c.isFirstReport(reportKey{address: m.Address.V, channel: m.Channel}):
		c.findings = append(c.findings, newFinding("channel", "received on a channel that is not assigned",
			strconv.Itoa(m.Channel), strconv.Itoa(p.Channel.V)))
	}
}

// compare records a difference. It does nothing if the table has no value.
func (c *Checker) compare(field, reported, assigned string) {
	if assigned != "" && reported != assigned {
		c.findings = append(c.findings, newFinding(field, "differs", cmp.Or(reported, "none"), assigned))
	}
}

func (c *Checker) compareChannels(id *goes.Identify, p *Platform) {
	prime, second := id.Prime.V, id.Second.V
	c.compare("prime.channel", channelText(opt.Of(prime.Number)), channelText(p.Channel))
	if id.Prime.OK {
		c.compare("prime.rate", numberText(float64(prime.Rate)), numberText(float64(p.Rate)))
		if len(p.Formats) > 0 && !slices.Contains(p.Formats, prime.Format) {
			c.compare("prime.format", nameText(goes.Formats, prime.Format),
				goes.Formats.Name(p.Formats[0]))
		}
		c.compare("prime.mode", nameText(goes.Modes, prime.Mode), nameText(goes.Modes, p.Mode))
		// The table fills the schedule with zeros if a platform is not
		// self-timed.
		if p.Mode == goes.SelfTimed || p.Mode == 0 {
			c.compare("prime.first", timeText(prime.First), timeText(p.First))
			c.compare("prime.window_s", numberText(prime.WindowS.V), numberText(p.WindowS))
		}
		if p.Interval.V != (goes.HMS{}) {
			c.compare("prime.interval", timeText(prime.Interval), timeText(p.Interval))
		}
	}
	c.compare("second.channel", channelText(opt.Of(second.Number)), channelText(p.SecondChannel))
	if id.Second.OK {
		c.compare("second.mode", nameText(goes.Modes, second.Mode),
			nameText(goes.Modes, p.SecondMode))
	}
}

func (c *Checker) comparePosition(reported, assigned record.Coordinates) {
	here, hasHere := reported.Point()
	there, hasThere := assigned.Point()
	text := func(p geo.Point) string {
		return quantity.Format(p.Lat) + "," + quantity.Format(p.Lon)
	}
	if metres := here.Distance(there); hasHere && hasThere && metres > c.WithinM {
		hint := ""
		if here.Distance(geo.Point{Lat: asDMS(there.Lat), Lon: asDMS(there.Lon)}) <= c.WithinM {
			hint = "; they agree with --pdt-positions dms"
		}

		problem := fmt.Sprintf("%.0f m apart%s", metres, hint)
		c.findings = append(c.findings, newFinding("position", problem, text(here), text(there)))
	}
}

// asDMS reinterprets the four decimals of a coordinate as minutes and seconds.
func asDMS(degrees float64) float64 {
	n := int(math.Round(degrees * 10000))
	return float64(n/10000) + float64(n/100%100)/60 + float64(n%100)/3600
}

func channelText(channel opt.Value[int]) string {
	if !channel.OK {
		return ""
	}
	return cmp.Or(numberText(float64(channel.V)), "none")
}

func numberText(v float64) string {
	if v == 0 {
		return ""
	}
	return quantity.Format(v)
}

func nameText[E record.Integer](names record.Names[E], e E) string {
	if e == 0 {
		return ""
	}
	return names.Name(e)
}

func timeText(t opt.Value[goes.HMS]) string {
	if !t.OK {
		return ""
	}
	return t.V.String()
}
