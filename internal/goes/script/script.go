// Package script interprets the format language of OpenDCS's DECODES, which
// splits the body of a message into values:
//
//	4x,4(f(s,b,3,1),f(s,b,3,2)),24x,f(s,b,1,3)
//
// The language is defined in the chapter "The DECODES Format Language" of the
// OpenDCS manual. docs/goes.md lists where this package differs from OpenDCS.
package script

import (
	"time"

	"avtool/internal/diag"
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
	missing    []string       // from setMissing, which applies to the whole script
	fields     []Field        // only for a CSV layout

	readsBytes, readsLocalTime bool
}

type statement struct {
	label string
	steps []operator
}

// Sensors returns the numbers of the sensors that the script reads.
func (s *Script) Sensors() []int { return s.sensors }

// ReadsBytes reports whether the script has a pure binary field, which needs
// Message.Bytes.
func (s *Script) ReadsBytes() bool { return s.readsBytes }

// ReadsLocalTime reports whether the script has a date or time field, which
// needs Message.Zone.
func (s *Script) ReadsLocalTime() bool { return s.readsLocalTime }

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
	From, To int // its character range in the message
	Quality  Quality
	// IsText is set if a string field holds something other than a number.
	IsText bool
	// isLabelled is set if the message itself names the sample's sensor.
	isLabelled bool

	// HasClock is set if the message has stated a time. Time is then that
	// time, and is otherwise the time of the message.
	HasClock bool
	Time     time.Time
	// ClockVersion counts the date and time fields before the sample. Each of
	// them starts a new series, even if it repeats the previous time.
	ClockVersion int
	// Interval is the sensor's interval, if the script has set one.
	Interval opt.Value[time.Duration]
}

// Order is the order in time of a sensor's values.
type Order uint8

// The orders. Values whose order is not stated come newest first.
const (
	Unstated Order = iota
	Ascending
	Descending
)

// Message is the input of a script.
type Message struct {
	Data string
	// Bytes is Data with its eighth bits. See Script.ReadsBytes.
	Bytes []byte
	// Time is when the message was sent, plus Adjustment.
	Time time.Time
	// Adjustment corrects the platform's clock. It is also added to the times
	// that the message states.
	Adjustment time.Duration
	// Zone is the time zone of the dates and times in Data. Nil means UTC.
	Zone  *time.Location
	Order Order
	// IsTruncated is set if more was lost than white space can explain.
	IsTruncated bool
	// IsShort is set if Data is shorter than its header states. The lost
	// characters may then have been anywhere, not only at the end.
	IsShort bool
	// ScanPastEOL lets the S operator scan past the end of a line.
	ScanPastEOL bool
	// Explain asks for Result.Notes.
	Explain bool
}

// Result is the output of a script.
type Result struct {
	Samples []Sample
	// Warnings describe the parts that could not be read.
	Warnings []error
	// Notes describe the fields that are not samples, such as a date.
	Notes []Note

	interpreter interpreter // reused between runs
}

// Note says what some characters of a message meant to the script.
type Note struct {
	From, To       int
	Field, Meaning string
}
