package ogn

import (
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Timeline numbers the seconds of a log whose date may appear late or never.
// The first date that appears also dates all earlier seconds. The zero value is
// ready to use.
type Timeline struct {
	dates  DateResolver
	offset opt.Value[int64] // converts the timeline's seconds to Unix seconds
}

// Second returns the second at which b was sent. The beacon must have a time.
func (l *Timeline) Second(b *Beacon) int64 {
	if l.offset.OK && b.Timestamp.OK {
		return b.Timestamp.V.Unix() - l.offset.V
	}
	l.dates.start = opt.Of(day)
	stamp := b.Stamp()
	stamp.Day = 0
	second := l.dates.Resolve(stamp).V.Unix()
	if b.Timestamp.OK {
		l.offset = opt.Of(b.Timestamp.V.Unix() - second)
	}
	return second
}

// Moment converts one of the timeline's seconds to a time.
func (l *Timeline) Moment(second int64) Moment {
	return Moment{Time: time.Unix(second+l.offset.V, 0).UTC(), IsDated: l.offset.OK}
}

// Moment is a time whose date may be unknown. An undated Moment is in January
// 1970.
type Moment struct {
	time.Time
	IsDated bool
}

// MomentField is the output-only field type of a Moment.
var MomentField = record.AsTime(record.Word(func(dst []byte, m Moment) []byte {
	switch isUTC := m.Location() == time.UTC; {
	case m.IsDated && isUTC:
		return quantity.AppendTime(dst, m.Time)
	case m.IsDated:
		return m.AppendFormat(dst, time.RFC3339)
	case !isUTC:
		return m.AppendFormat(dst, "15:04:05Z07:00")
	}
	return quantity.ClockOf(m.Time).Append(dst)
}, nil))
