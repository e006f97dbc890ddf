// Package diag provides errors that carry their location in the input, and the
// log that counts and prints the problems of a run.
package diag

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Location is a line of a text file, or a byte offset in a binary one.
type Location struct {
	File      string
	Line      int // counted from 1; 0 if there is no line
	Offset    int64
	HasOffset bool // Offset is set
}

// AtOffset returns the location of a byte in a binary file.
func AtOffset(file string, offset int64) Location {
	return Location{File: file, Offset: offset, HasOffset: true}
}

func (p Location) String() string {
	switch {
	case p.Line > 0:
		return p.File + ":" + strconv.Itoa(p.Line)
	case p.HasOffset:
		return p.File + ": offset " + strconv.FormatInt(p.Offset, 10)
	}
	return p.File
}

// Error is a problem in the data, as opposed to a usage or system error. It
// prints as "FILE:LINE: FIELD: cause".
type Error struct {
	Location Location
	Field    string
	Cause    error

	// kind is the format string. It groups errors that differ only in their
	// values.
	kind string
}

func (e *Error) Error() string {
	var b strings.Builder
	for _, part := range [...]string{e.Location.String(), e.Field} {
		if part != "" {
			b.WriteString(part + ": ")
		}
	}
	b.WriteString(e.Cause.Error())
	return b.String()
}

func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns an *Error about a field, which may be empty.
func Errorf(field, format string, args ...any) error {
	return &Error{Field: field, Cause: fmt.Errorf(format, args...), kind: format}
}

// At sets the location of err, unless it already has one. At(location, nil) is
// nil.
func At(location Location, err error) error {
	if err == nil {
		return nil
	}
	e := AsError(err)
	if e.Location == (Location{}) {
		e.Location = location
	}
	return &e
}

// InField prefixes the field of err with parent, so that "channel" in "prime"
// becomes "prime.channel". InField(parent, nil) is nil.
func InField(parent string, err error) error {
	if err == nil {
		return nil
	}
	e := AsError(err)
	if e.Field == "" || parent == "" {
		e.Field = parent + e.Field
	} else {
		e.Field = parent + "." + e.Field
	}
	return &e
}

// AsError returns the Error in err's chain. If there is none, it wraps err in
// one.
func AsError(err error) Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return *e
	}
	return Error{Cause: err, kind: err.Error()}
}

// Quote quotes a value for a message, and truncates a long one.
func Quote(s string) string {
	const maxLength = 60
	if len(s) > maxLength {
		return strconv.Quote(strings.ToValidUTF8(s[:maxLength], "")) + "..."
	}
	return strconv.Quote(s)
}

// Plural returns a count with its noun: "1 runway" or "2 runways".
func Plural(n int, noun string) string {
	if n != 1 {
		if stem, ok := strings.CutSuffix(noun, "cy"); ok {
			noun = stem + "cie"
		}
		noun += "s"
	}
	return FormatCount(n) + " " + noun
}

// FormatCount returns n with thousands separators.
func FormatCount(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// JoinFirst joins up to n items with commas, and ends with "..." if there are more.
func JoinFirst(items []string, n int) string {
	if len(items) > n {
		return strings.Join(items[:n], ", ") + ", ..."
	}
	return strings.Join(items, ", ")
}
