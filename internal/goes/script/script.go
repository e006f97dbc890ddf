// Package script interprets the format language of OpenDCS's DECODES, which
// splits the body of a message into values:
//
//	4x,4(f(s,b,3,1),f(s,b,3,2)),24x,f(s,b,1,3)
package script

import (
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/record"
)

// Statement is one line of a script's source.
type Statement struct {
	Label, Format string
	Location      diag.Location
}

// Script is a parsed script.
type Script struct {
	statements []statement
	labels     map[string]int // statement indexes by lower-case label
	sensors    []int          // the sensor numbers that the script uses
}

type statement struct {
	label string
	steps []operator
}

// Sensors returns the numbers of the sensors that the script reads.
func (s *Script) Sensors() []int { return s.sensors }

// Quality says why a reading lacks a measured value. Zero means that it has
// one.
type Quality uint8

// The qualities, from least to most severe.
const (
	Replaced Quality = iota + 1
	OutOfLimits
	Missing
	Damaged
	Truncated
)

// QualityNames are the values of a reading's problem field.
var QualityNames = record.Names[Quality]{
	"",
	"out of limits, replaced",
	"out of limits",
	"missing",
	"damaged",
	"cut short",
}

// Sample is a raw value from a message.
type Sample struct {
	Sensor   int
	Value    float64
	Quality  Quality
	From, To int // its character range in the message

	// Clock is the time that the script had set, if any. ClockVersion counts
	// how many times it had been set.
	Clock        time.Time
	ClockVersion int
	// Interval is the sensor's interval, if the script has set one.
	Interval opt.Value[time.Duration]
}

// Message is the input of a script.
type Message struct {
	Data        string
	Time        time.Time
	IsTruncated bool
	// Ascending is set if the script's values come oldest first.
	Ascending bool
	// ScanPastEOL lets the S operator scan past the end of a line.
	ScanPastEOL bool
}

// Result is the output of a script.
type Result struct {
	Samples []Sample
	// Time is the message's time, after any truncation by the T operator.
	Time time.Time
	// Warnings describe the parts that could not be read.
	Warnings []error
}

// Field is a row of a CSV layout: it skips some characters, then reads some
// values of one sensor.
type Field struct {
	Skip, Count, Sensor int
	Encoding            goes.Encoding // NoValues means the next ASCII number
	Width               int
}

// FromFields returns the script that is equivalent to a CSV layout.
func FromFields(fields []Field) *Script {
	var steps []operator
	for _, f := range fields {
		var read operator = &field{kind: sensorField, encoding: f.Encoding, length: f.Width, sensor: f.Sensor}
		if f.Encoding == goes.NoValues {
			read = nextNumber{sensor: f.Sensor}
		}
		steps = append(steps, move(f.Skip), group{count: f.Count, steps: []operator{read}})
	}
	return &Script{statements: []statement{{steps: steps}}}
}
