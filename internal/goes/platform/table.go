package platform

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/script"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/table"
	"avtool/internal/textio"
)

// Row is a line of a layout in CSV:
//
//	091A2C92,stage,4,15 min,0.01,0,ft,signed,3
type Row struct {
	address                  goes.Address
	sensor, unit, site, code string
	count                    opt.Value[int]
	skip, channel            int
	interval, first          opt.Value[quantity.Clock]
	scale, offset, min, max  opt.Value[float64]
	encoding                 opt.Value[encoding]
	ascending                opt.Value[order]
}

type encoding struct {
	goes.Encoding
	width int
}

type order uint8

const oldestFirst order = 1

func parseEncoding(text string) (encoding, error) {
	name, digits, hasWidth := strings.Cut(text, ":")
	names := record.Names[goes.Encoding]{
		goes.NoValues: "ascii",
		goes.Unsigned: "unsigned",
		goes.Signed:   "signed",
		goes.FP2:      "fp2",
	}
	kind, err := names.Parse(name)
	e := encoding{Encoding: kind, width: goes.DefaultWidth}
	if hasWidth && err == nil {
		e.width, _ = quantity.ParseDigits(strings.TrimSpace(digits))
		isBadFP2 := kind == goes.FP2 && e.width != goes.DefaultWidth
		if e.width < 1 || e.width > 8 || kind == goes.NoValues ||
			isBadFP2 {
			err = diag.Errorf("", "invalid width for %s; only signed and unsigned take a width, from 1 to 8", name)
		}
	}
	return e, err
}

// Layouts returns the sink of a layout table's rows.
func Layouts(yield func(*Row, diag.Location) error) table.Sink {
	return table.Of("layouts", rowFields(), yield)
}

func rowFields() record.Schema[Row] {
	whole := record.Int[int](quantity.Number{Max: 99999})
	number := record.Float(quantity.Number{Places: 9})
	return record.Schema[Row]{
		record.Value("address", goes.AddressType,
			func(r *Row) *goes.Address { return &r.address }).Required(),
		record.String("sensor", func(r *Row) *string { return &r.sensor }),
		record.Optional("count", whole, func(r *Row) *opt.Value[int] { return &r.count }),
		record.Optional("interval", record.Interval(record.Clock),
			func(r *Row) *opt.Value[quantity.Clock] { return &r.interval }),
		record.Optional("scale", number,
			func(r *Row) *opt.Value[float64] { return &r.scale }),
		record.Optional("offset", number, func(r *Row) *opt.Value[float64] { return &r.offset }),
		record.String("unit", func(r *Row) *string { return &r.unit }),
		record.Optional("encoding", record.Word(nil, parseEncoding),
			func(r *Row) *opt.Value[encoding] { return &r.encoding }),
		record.Value("skip", whole, func(r *Row) *int { return &r.skip }),
		record.String("site", func(r *Row) *string { return &r.site }),
		record.String("code", func(r *Row) *string { return &r.code }),
		record.Value("channel", whole, func(r *Row) *int { return &r.channel }),
		record.Optional("first", record.Clock,
			func(r *Row) *opt.Value[quantity.Clock] { return &r.first }),
		record.Optional("order", record.Enum(record.Names[order]{"newest_first", "oldest_first"}),
			func(r *Row) *opt.Value[order] { return &r.ascending }),
		record.Optional("min", number, func(r *Row) *opt.Value[float64] { return &r.min }),
		record.Optional("max", number, func(r *Row) *opt.Value[float64] { return &r.max }),
	}
}

// layoutBuilder accumulates the rows of one layout.
type layoutBuilder struct {
	Layout
	fields  []script.Field
	sensors []Row // the first row of each sensor
}

func (c *Catalog) readTable(in *textio.Input, options table.Options) error {
	var drafts []*layoutBuilder
	byKey := map[[2]int64]*layoutBuilder{}
	problems := in.Log.Errors + in.Log.Skipped
	err := table.ReadAll(in, options, Layouts(func(r *Row, location diag.Location) error {
		key := [2]int64{int64(r.address), int64(r.channel)}
		if byKey[key] == nil {
			byKey[key] = &layoutBuilder{
				Layout: Layout{
					Address:  r.address,
					Channel:  r.channel,
					Location: location,
					Sensors:  map[int]*Sensor{},
				},
			}
			drafts = append(drafts, byKey[key])
		}
		if err := byKey[key].add(r); err != nil {
			in.Log.BadRecord(location, err)
		}
		return nil
	}))
	if err == nil && in.Log.Errors+in.Log.Skipped > problems {
		// This is fatal even with --skip-bad.
		err = diag.Errorf("",
			"the layouts were not used, because skipping a bad row would shift every value after it")
	}
	for _, d := range drafts {
		d.Script = script.FromFields(d.fields)
		if err == nil && c.wants(d.Address) {
			c.add(&d.Layout)
		}
	}
	return err
}

func (d *layoutBuilder) add(r *Row) error {
	d.Site = cmp.Or(d.Site, strings.TrimSpace(r.site))
	r.sensor = strings.TrimSpace(r.sensor)
	if r.sensor == "" {
		d.fields = append(d.fields, script.Field{Skip: r.skip})
		if r.count.OK || r.encoding.OK || r.skip == 0 {
			return diag.Errorf("sensor", "missing; it may be empty only in a row that just skips characters")
		}
		return nil
	}
	number := slices.IndexFunc(d.sensors,
		func(first Row) bool { return strings.EqualFold(first.sensor, r.sensor) })
	isNew := number < 0
	if isNew {
		number = len(d.sensors)
		r.scale = opt.Of(r.scale.Or(1))
		d.sensors = append(d.sensors, *r)
		d.Sensors[number] = r.asSensor()
	}
	first := &d.sensors[number]
	encoding := cmp.Or(r.encoding, first.encoding)
	hasOtherUnit := r.unit != "" && r.unit != first.unit
	switch {
	case !encoding.OK:
		return diag.Errorf("encoding", "missing; use signed, unsigned, fp2 or ascii")
	case first.scale.V == 0:
		return diag.Errorf("scale", "a scale of 0 would make every value the same; leave it empty for 1")
	case first.interval.V == 0 && (r.count.V > 1 || !isNew):
		return diag.Errorf("interval", "missing, but %s has several values in each message",
			r.sensor)
	case differs(r.interval, first.interval) || differs(r.scale, first.scale) ||
		differs(r.offset, first.offset) ||
		hasOtherUnit:
		return diag.Errorf("sensor",
			"the interval, scale, offset or unit of %s differs from its first row", r.sensor)
	}
	d.fields = append(d.fields, script.Field{
		Skip: r.skip, Count: r.count.Or(1), Sensor: number, Encoding: encoding.V.Encoding,
		Width: encoding.V.width,
	})
	return nil
}

func differs[V comparable](later, first opt.Value[V]) bool { return later.OK && later.V != first.V }

func (r *Row) asSensor() *Sensor {
	scale, offset := r.scale.V, r.offset.V
	return &Sensor{
		Name:      r.sensor,
		Code:      strings.TrimSpace(r.code),
		Unit:      strings.TrimSpace(r.unit),
		Interval:  time.Duration(r.interval.V) * time.Second,
		First:     time.Duration(r.first.V) * time.Second,
		Ascending: r.ascending.V == oldestFirst,
		Convert:   func(raw float64) float64 { return raw*scale + offset },
		Min:       Limit{Bound: r.min},
		Max:       Limit{Bound: r.max},
	}
}
