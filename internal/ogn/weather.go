package ogn

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// weatherField is a letter followed by a fixed number of digits in a weather
// report (APRS 1.01, chapter 12):
//
//	152/001g002t057r000p000h48b10227
type weatherField struct {
	letter   byte
	digits   int
	measure  Measure
	scale    float64 // the digits are the measure multiplied by this
	min, max int     // the range of the digits
}

var weatherFields = []weatherField{
	{letter: 'g', digits: 3, measure: windGust, scale: 1, min: 0, max: 999},
	{letter: 't', digits: 3, measure: temperatureF, scale: 1, min: -99, max: 999},
	{letter: 'r', digits: 3, measure: rainHour, scale: 100, min: 0, max: 999},
	{letter: 'p', digits: 3, measure: rainDay, scale: 100, min: 0, max: 999},
	{letter: 'P', digits: 3, measure: rainSinceMidnight, scale: 100, min: 0, max: 999},
	{letter: 'h', digits: 2, measure: humidity, scale: 1, min: 1, max: 100},    // 100 is written 00
	{letter: 'b', digits: 5, measure: pressure, scale: 10, min: 0, max: 99999}, // in tenths of hPa
	{letter: 'L', digits: 3, measure: luminosity, scale: 1, min: 0, max: 1999}, // the letter is l from 1000 upwards
	{letter: 's', digits: 3, measure: snow, scale: 1, min: 0, max: 999},
}

// weatherValue parses digits, or the dots or spaces that mark a missing value.
func weatherValue(s string) (value float64, known, ok bool) {
	if n := scanNumber(s); n.size == len(s) {
		return n.value, true, true
	}
	return 0, false, strings.Trim(s, ".") == "" || strings.Trim(s, " ") == ""
}

func (p *Parser) weather() {
	if s := p.rest(); len(s) >= 7 && s[3] == '/' {
		direction, hasDirection, ok1 := weatherValue(s[:3])
		speed, hasSpeed, ok2 := weatherValue(s[4:7])
		if ok1 && ok2 {
			p.setWeather(windDirection, direction, hasDirection, 4)
			p.setWeather(windSpeed, speed, hasSpeed, 3)
		}
	}
	for p.weatherField() {
		continue
	}
}

func (p *Parser) weatherField() bool {
	s := p.rest()
	for _, f := range weatherFields {
		if len(s) <= f.digits || !f.startsWith(s[0]) || p.b.measures[f.measure].OK {
			continue
		}
		value, known, ok := weatherValue(s[1 : 1+f.digits])
		hasMoreDigits := len(s) > 1+f.digits && isDigit(s[1+f.digits])
		if !ok || hasMoreDigits {
			return false
		}
		if s[0] == 'l' {
			value += 1000
		} else if s[0] == 'h' && value == 0 {
			value = 100
		}
		p.setWeather(f.measure, value/f.scale, known, 1+f.digits)
		return true
	}
	return false
}

func (p *Parser) setWeather(m Measure, value float64, known bool, size int) {
	text := p.consume(size, measureTable[m].name)
	if known && !isPossibleWeather(m, value) {
		p.Warn.Handle(diag.Errorf(measureTable[m].name, "%s is impossible, so it was skipped", diag.Quote(text)))
	} else if known {
		p.b.SetMeasure(m, value)
	}
}

func (w *lineWriter) weather() {
	for i, m := range []Measure{windDirection, windSpeed} {
		if w.b.measures[m].OK {
			w.line = quantity.AppendPadded(w.line, w.roundedMeasure(m, 1, 0, []int{360, 999}[i]), 3)
		} else {
			w.line = append(w.line, "..."...)
		}
		if i == 0 {
			w.line = append(w.line, '/')
		}
	}
	for _, f := range weatherFields {
		if !w.b.measures[f.measure].OK {
			continue
		}
		n := w.roundedMeasure(f.measure, f.scale, f.min, f.max)
		if f.letter == 'L' && n >= 1000 {
			f.letter = 'l'
		}
		w.line = append(w.line, f.letter)
		w.line = appendFixed(w.line, n, f.digits)
	}
}

func (f weatherField) startsWith(letter byte) bool {
	isHighLuminosity := letter == 'l' && f.letter == 'L'
	return letter == f.letter || isHighLuminosity
}

// isPossibleWeather returns false for the values that stations send in place of
// a missing sensor.
func isPossibleWeather(m Measure, value float64) bool {
	switch m {
	case windDirection:
		return value >= 0 && value <= 360
	case windSpeed, windGust:
		return value >= 0 && value <= 250
	case temperatureF:
		return value <= 160
	case pressure:
		return value >= 300 && value <= 1100
	}
	return value >= 0
}
