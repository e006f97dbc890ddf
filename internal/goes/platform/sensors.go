package platform

import (
	"cmp"
	"math"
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
	platform, config element
	err              error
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

// isAscending applies each stated data order in turn, so the last one wins.
func isAscending(ascending bool, orders ...element) bool {
	for _, order := range orders {
		switch strings.ToUpper(order.Text + " ")[0] {
		case 'A':
			ascending = true
		case 'D':
			ascending = false
		}
	}
	return ascending
}

func (r *xmlReader) layout(l *Layout, source element) *Layout {
	l.StartsAtFlag = true
	l.Ascending = isAscending(false, r.config.child("EquipmentModel").property("DataOrder",
		"TimeOrder"), source.child("DataOrder"))
	l.Sensors = map[int]*Sensor{}
	labelled := map[string]int{}
	names := map[string]bool{}
	for sensor := range r.config.all("ConfigSensor") {
		number := int(r.number(sensor.child("SensorNumber")).V)
		s := r.sensor(sensor, number, source, l.Ascending)
		if s != nil && (names[s.Name] || s.Name == "") {
			s.Name = cmp.Or(s.Name, "sensor") + "_" + strconv.Itoa(number)
		}
		if s != nil {
			names[s.Name] = true
		}
		l.Sensors[number] = s
		for dataType := range sensor.all("DataType") {
			if strings.EqualFold(dataType.text("Standard"), "Label") {
				labelled[dataType.text("Code")] = number
			}
		}
	}
	var statements []script.Statement
	for line := range source.all("FormatStatement") {
		statements = append(statements,
			script.Statement{Label: line.text("Label"), Format: line.Text, Location: line.Location})
	}
	var err error
	l.Script, err = script.Parse(statements, labelled)
	r.fail(source, source.text("ScriptName"), err)
	return l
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
func (r *xmlReader) sensor(config element, number int, source element, ascending bool) *Sensor {
	own := r.numbered(r.platform, "PlatformSensor", number)
	property := func(names ...string) element {
		if overriding := own.property(names...); overriding.Text != "" {
			return overriding
		}
		return config.property(names...)
	}
	if omit := strings.ToLower(property("omit").Text); omit == "true" || omit == "yes" ||
		omit == "on" || omit == "1" {
		return nil
	}
	converter := r.numbered(source, "ScriptSensor", number).child("UnitConverter")
	convert := r.converter(converter)
	before := r.number(property("preoffset")).V
	scale := r.number(property("scale")).Or(1)
	after := r.number(property("offset")).V
	s := &Sensor{
		Name:   config.text("SensorName"),
		Code:   codeOf(config),
		First:  r.clock(config.child("TimeOfFirstSample")),
		Offset: r.seconds(property("TimeOffsetSec")),
		Ascending: isAscending(ascending, config.property("DataOrder", "TimeOrder"),
			own.property("DataOrder", "TimeOrder")),
		Convert: func(raw float64) float64 { return (convert(raw)+before)*scale + after },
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

func (r *xmlReader) converter(e element) func(float64) float64 {
	var k [6]float64
	for i := range k {
		k[i] = r.number(e.child(string(rune('A' + i)))).V
	}
	switch name := e.text("Algorithm"); strings.ToLower(name) {
	case "linear":
		if e.text("A") == "" {
			r.fail(e, "A", diag.Errorf("", "missing; the linear algorithm computes A x + B"))
		}
		return func(x float64) float64 { return k[0]*x + k[1] }
	case "usgs-standard":
		return func(x float64) float64 { return k[0]*math.Pow(k[1]+x, k[2]) + k[3] }
	case "poly-5":
		return func(x float64) (y float64) {
			for _, coefficient := range k {
				y = y*x + coefficient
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
