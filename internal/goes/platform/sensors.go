package platform

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes/script"
	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// xmlReader reads one script of a DECODES platform, with its sensors. It keeps
// the first error.
type xmlReader struct {
	catalog                  *Catalog
	platform, config, medium element
	err                      error
}

func (r *xmlReader) fail(at element, field string, err error) {
	r.err = cmp.Or(r.err, diag.At(at.Location, diag.InField(field, err)))
}

// number parses an element's text. The result is absent if the element is empty
// or holds OpenDCS's sentinel for "not set".
func (r *xmlReader) number(e element) opt.Value[float64] {
	const notSet = 1e300
	if e.Text == "" {
		return opt.Value[float64]{}
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(e.Text), 64)
	if err != nil {
		r.fail(e, cmp.Or(e.text("PropertyName"), e.Key),
			diag.Errorf("", "%s is not a number", diag.Quote(e.Text)))
	}
	return opt.If(v, math.Abs(v) < notSet)
}

func (r *xmlReader) seconds(e element) time.Duration {
	return time.Duration(r.number(e).V) * time.Second
}

// clock reads HH:MM[:SS], or a number of seconds.
func (r *xmlReader) clock(e element) time.Duration {
	if !strings.Contains(e.Text, ":") {
		return max(0, r.seconds(e))
	}
	seconds, err := quantity.ParseClock(e.Text)
	r.fail(e, e.Key, err)
	return time.Duration(seconds) * time.Second
}

// lastOrder applies each stated data order in turn, so the last one wins.
func lastOrder(order script.Order, stated ...element) script.Order {
	for _, e := range stated {
		switch strings.ToUpper(strings.TrimSpace(e.Text) + " ")[0] {
		case 'A':
			order = script.Ascending
		case 'D':
			order = script.Descending
		}
	}
	return order
}

func (r *xmlReader) layout(l *Layout, source element) *Layout {
	l.StartsAtFlag = true
	l.Order = lastOrder(script.Unstated,
		r.config.child("EquipmentModel").property(orderProperties...),
		r.medium.child("EquipmentModel").property(orderProperties...),
		source.child("DataOrder"))
	l.Sensors = map[int]*Sensor{}
	labelled := map[string]int{}
	names := map[string]bool{}
	for sensor := range r.config.all("ConfigSensor") {
		number := int(r.number(sensor.child("SensorNumber")).V)
		s := r.sensor(sensor, number, source, l.Order)
		if s != nil && (names[s.Name] || s.Name == "") {
			s.Name = cmp.Or(s.Name, "sensor") + "_" + strconv.Itoa(number)
		}
		if s != nil {
			names[s.Name] = true
		}
		l.Sensors[number] = s
		r.addLabels(labelled, sensor, number)
	}
	var statements []script.Statement
	for line := range source.all("FormatStatement") {
		statements = append(statements,
			script.Statement{Label: line.text("Label"), Format: line.Text, Location: line.Location})
	}
	var err error
	l.Script, err = script.Parse(statements, labelled)
	r.fail(source, source.text("ScriptName"), err)
	if err == nil && l.Script.ReadsLocalTime() {
		l.Zone = r.zone()
	}
	return l
}

// zone returns the time zone of the medium, or else of the site. It returns nil
// if neither has one.
func (r *xmlReader) zone() *time.Location {
	for _, e := range []element{r.medium.child("TimeZone"), r.platform.child("Site").child("TimeZone")} {
		if strings.TrimSpace(e.Text) != "" {
			zone, err := script.ParseZone(e.Text)
			r.fail(e, e.Key, err)
			return zone
		}
	}
	return nil
}

// addLabels records the labels that name a sensor in a self-describing message.
// A sensor's own label takes priority over one that is only equivalent to its
// data type.
func (r *xmlReader) addLabels(labelled map[string]int, sensor element, number int) {
	isLabel := func(dataType element) bool { return strings.EqualFold(dataType.text("Standard"), "Label") }
	for own := range sensor.all("DataType") {
		if isLabel(own) {
			labelled[strings.ToLower(own.text("Code"))] = number
		}
		isOwn := func(other element) bool {
			return strings.EqualFold(other.text("Standard"), own.text("Standard")) &&
				strings.EqualFold(other.text("Code"), own.text("Code"))
		}
		for _, equivalence := range r.catalog.equivalences {
			dataTypes := slices.Collect(equivalence.all("DataType"))
			if !slices.ContainsFunc(dataTypes, isOwn) {
				continue
			}
			for _, other := range dataTypes {
				label := strings.ToLower(other.text("Code"))
				if _, isTaken := labelled[label]; isLabel(other) && !isTaken {
					labelled[label] = number
				}
			}
		}
	}
}

func (r *xmlReader) numbered(parent element, name string, number int) element {
	for e := range parent.all(name) {
		if e.text("SensorNumber") == strconv.Itoa(number) {
			return e
		}
	}
	return element{}
}

// sensor reads a sensor. It returns nil if the sensor has the omit property.
func (r *xmlReader) sensor(config element, number int, source element, order script.Order) *Sensor {
	own := r.numbered(r.platform, "PlatformSensor", number)
	property := func(names ...string) element {
		if overriding := own.property(names...); overriding.Text != "" {
			return overriding
		}
		return config.property(names...)
	}
	season := func(name string) *season {
		if named := property(name); named.Text != "" {
			return r.season(named)
		}
		return r.season(r.platform.property(name))
	}
	if script.IsTrue(property("omit").Text) {
		return nil
	}
	converter := r.numbered(source, "ScriptSensor", number).child("UnitConverter")
	convert := r.converter(converter)
	before := r.number(property("preoffset")).V
	scale := r.number(property("scale")).Or(1)
	after := r.number(property("offset")).V
	s := &Sensor{
		Name:      config.text("SensorName"),
		Code:      codeOf(config),
		Site:      cmp.Or(siteName(own.child("Site")), siteName(own)),
		First:     r.clock(config.child("TimeOfFirstSample")),
		Offset:    r.seconds(property("TimeOffsetSec")),
		Ascending: lastOrder(order, config.property(orderProperties...), own.property(orderProperties...)) == script.Ascending,
		ignored:   season("ignoreSeason"),
		processed: season("processSeason"),
		Convert:   func(raw float64) float64 { return (convert(raw)+before)*scale + after },
		Min: Limit{
			Bound: cmp.Or(r.number(property("min", "minimum")),
				r.number(config.child("AbsoluteMin"))),
			Replacement: r.number(property("minReplaceValue")),
		},
		Max: Limit{
			Bound: cmp.Or(r.number(property("max", "maximum")),
				r.number(config.child("AbsoluteMax"))),
			Replacement: r.number(property("maxReplaceValue")),
		},
	}
	if unit := converter.text("ToUnitsAbbr"); !strings.EqualFold(unit, "raw") {
		s.Unit = unit
	}
	if strings.EqualFold(config.text("RecordingMode"), "F") {
		s.Interval = r.clock(config.child("RecordingInterval"))
	}
	return s
}

func codeOf(sensor element) string {
	for dataType := range sensor.all("DataType") {
		if strings.EqualFold(dataType.text("Standard"), "SHEF-PE") {
			return dataType.text("Code")
		}
	}
	return sensor.child("DataType").text("Code")
}

// converter returns the function of a UnitConverter. As in OpenDCS, a
// coefficient that is left out is 1 if it is a factor or an exponent of the
// linear or USGS formula, and is otherwise 0.
func (r *xmlReader) converter(e element) func(float64) float64 {
	coefficient := func(name string, fallback float64) float64 { return r.number(e.child(name)).Or(fallback) }
	switch name := e.text("Algorithm"); strings.ToLower(name) {
	case "linear":
		a, b := coefficient("A", 1), coefficient("B", 0)
		return func(x float64) float64 { return a*x + b }
	case "usgs-standard":
		a, b, c, d := coefficient("A", 1), coefficient("B", 0), coefficient("C", 1), coefficient("D", 0)
		return func(x float64) float64 { return a*math.Pow(b+x, c) + d }
	case "poly-5":
		var factors []float64
		for _, name := range []string{"A", "B", "C", "D", "E", "F"} {
			factors = append(factors, coefficient(name, 0))
		}
		return func(x float64) (y float64) {
			for _, factor := range factors {
				y = y*x + factor
			}
			return y
		}
	case "none", "":
	default:
		r.fail(e, "Algorithm",
			diag.Errorf("", "unsupported algorithm %s; avtool supports none, linear, usgs-standard and Poly-5",
				diag.Quote(name)))
	}
	return func(x float64) float64 { return x }
}
