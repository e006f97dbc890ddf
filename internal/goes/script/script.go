// Package script runs the format language of OpenDCS's DECODES, which cuts the body of
// a message into values:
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

// Statement is one line of a script, as it is written.
type Statement struct {
	Label, Format string
	Location      diag.Location
}

// Script is a script that has been parsed.
type Script struct {
	statements []statement
	labels     map[string]int // in lower case
	sensors    []int          // that it names
}

type statement struct {
	label string
	steps []operator
}

// Sensors returns the numbers of the sensors that the script reads.
func (s *Script) Sensors() []int { return s.sensors }

// Quality is why a reading has no value of its own.
type Quality uint8

// The problems, the least grave first.
const (
	Replaced Quality = iota + 1
	OutOfLimits
	Missing
	Damaged
	Truncated
)

// QualityNames are the names of the problems.
var QualityNames = record.Names[Quality]{
	"",
	"out of limits, replaced",
	"out of limits",
	"missing",
	"damaged",
	"cut short",
}

// Sample is a value as the message has it.
type Sample struct {
	Sensor   int
	Value    float64
	Quality  Quality
	From, To int // its characters

	// Clock is the time that the script had set, if any. Setting counts how often it had.
	Clock        time.Time
	ClockVersion int
	// Interval is the sensor's, if the script has set one.
	Interval opt.Value[time.Duration]
}

// Message is what a script is run on.
type Message struct {
	Data        string
	Time        time.Time
	IsTruncated bool
	// Ascending is set if the script's values come oldest first.
	Ascending bool
	// ScanPastEOL lets S go beyond the end of a line.
	ScanPastEOL bool
}

// Result is what a script makes of a message.
type Result struct {
	Samples []Sample
	// Time is the message's, as T has cut it.
	Time time.Time
	// Warnings are the parts that could not be read.
	Warnings []error
}

// Field is a row of a layout: some values of one sensor, after characters that are skipped.
type Field struct {
	Skip, Count, Sensor int
	Encoding            goes.Encoding // NoValues for the next number in ASCII
	Width               int
}

// FromFields returns the script that a layout is short for.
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
