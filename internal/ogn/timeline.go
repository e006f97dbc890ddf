package ogn

import (
	"time"

	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Timeline counts the seconds of a log whose date may come late, or never. The first
// date also dates all that came before it. The zero Timeline is ready for use.
type Timeline struct {
	dates  DateResolver
	offset opt.Value[int64] // from its seconds to those since 1970
}

// Second returns when a beacon that has a time was sent.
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

// Moment returns the time of one of its seconds.
func (l *Timeline) Moment(second int64) Moment {
	return Moment{Time: time.Unix(second+l.offset.V, 0).UTC(), IsDated: l.offset.OK}
}

// Moment is a time whose date may be unknown. It then lies in January 1970.
type Moment struct {
	time.Time
	IsDated bool
}

// MomentField is a Moment as a field of a record, for output alone.
var MomentField = record.Word(func(dst []byte, m Moment) []byte {
	if m.IsDated {
		return quantity.AppendTime(dst, m.Time)
	}
	return quantity.ClockOf(m.Time).Append(dst)
}, nil)
