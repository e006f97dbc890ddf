package table

import (
	"cmp"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record"
	"avtool/internal/record/tree"
	"avtool/internal/table/cell"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
	"avtool/internal/table/sniff"
)

// jsonRecords reads JSON. A record that has only avtool's own keys needs no
// mapping, and is decoded by its schema. Any other is a row of a table whose
// titles are the keys.
type jsonRecords struct {
	*Table
	reader *rows.JSON
	// decoder is nil until some record needs it.
	decoder  *decoder
	supplied *mapping.Mapping
	// verbatimSink is the nativeSink of the record that was read last, if the reader asked for it.
	verbatimSink Sink
	hasRead      bool // some record has been decoded
}

func (t *Table) readJSON() error {
	in := t.in
	in.DecodeText()
	if t.options.Hold || !in.IsLive {
		_, _ = in.Peek(in.Size()) // The error is sticky, so the next read returns it.
	}
	start := string(in.Head())
	var layout tree.JSONLayout
	isFeatures := sniff.IsGeoJSON(start)
	if t.options.Hold || isFeatures {
		layout = t.vocabulary.FindJSONLayout(start)
	}
	j := &jsonRecords{Table: t, reader: rows.NewJSON(tree.NewJSONReader(in, layout, t.options.Dates))}
	j.reader.Features = isFeatures
	if titles := t.options.titles(); titles != nil {
		j.reader.Expands = func(prefix string) bool {
			return slices.ContainsFunc(titles, func(title string) bool { return strings.HasPrefix(title, prefix) })
		}
	}
	if t.options.Report != nil {
		return j.describe()
	}
	if t.options.Mappings == nil {
		j.reader.Verbatim = func(v *tree.Value) bool {
			j.verbatimSink = j.nativeSink(v)
			return j.verbatimSink != nil
		}
	}
	defer in.SuppressErrors()()
	err := j.readAll()
	if j.decoder != nil {
		j.decoder.summarize()
	}
	if n := j.reader.SkippedShapes; n > 0 {
		in.Log.Info(in.Name + ": skipped " + diag.Plural(n, "shape"))
	}
	return cmp.Or(err, j.reader.Err())
}

func (j *jsonRecords) readAll() error {
	for row := (rows.Row{}); j.reader.Read(&row); {
		if sink := j.verbatimSink; sink != nil {
			j.verbatimSink, j.hasRead = nil, true
			if err := sink.readNative(row.Record, j.in.Log); err != nil {
				return err
			}
			continue
		}
		batch := []rows.Row{row}
		if hasNewKeys := len(j.reader.Titles()) > len(j.keys); hasNewKeys {
			isPartial := true
			if j.decoder == nil {
				batch, isPartial = j.readSample(batch, j.reader, j.reader.Read)
				j.verbatimSink = nil
			}
			if isUsable, err := j.plan(batch, isPartial); !isUsable {
				return err
			}
		}
		for i := range batch {
			if err := cmp.Or(j.decode(&batch[i]), j.in.Log.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *jsonRecords) sampleOf(batch []rows.Row, isPartial bool) *sniff.Table {
	j.keys = j.reader.Titles()
	return &sniff.Table{
		Header:     mapping.Header{Titles: j.keys, Location: batch[0].Location},
		Rows:       batch,
		IsPartial:  isPartial,
		IsJSON:     true,
		IsFeatures: j.reader.Features,
	}
}

// plan makes the decoder for the keys so far, and reports whether reading can continue.
func (j *jsonRecords) plan(batch []rows.Row, isPartial bool) (isUsable bool, err error) {
	sample := j.sampleOf(batch, isPartial)
	var target *mapping.Target
	if j.decoder == nil {
		c, err := j.choose()
		if err != nil {
			return false, err
		}
		j.supplied = c.mapping
	} else {
		j.decoder.summarize()
		target = j.decoder.Target
	}
	isNative := func(row rows.Row) bool { return j.nativeSink(row.Record) != nil }
	if j.supplied == nil && j.decoder == nil && !slices.ContainsFunc(batch, func(row rows.Row) bool { return !isNative(row) }) {
		j.keys = nil // No record needs a mapping yet.
		return true, nil
	}
	if j.decoder, err = j.newDecoder(sample, j.supplied, target); err != nil {
		return false, err
	}
	if j.decoder.Err != nil && !isPartial && !j.hasRead && !slices.ContainsFunc(batch, isNative) {
		j.in.Log.BadRecord(sample.Header.Location, j.decoder.Err)
		return false, j.in.Log.Err()
	}
	return true, nil
}

func (j *jsonRecords) decode(row *rows.Row) error {
	if row.Err != nil && (j.decoder == nil || len(row.Cells) == 0) {
		j.in.Log.BadRecord(row.Location, row.Err)
		return nil
	}
	j.hasRead = true
	if j.supplied == nil && !j.reader.Features {
		if sink := j.nativeSink(row.Record); sink != nil {
			return sink.readNative(row.Record, j.in.Log)
		}
	}
	if j.decoder == nil { // The record has no keys at all.
		return j.sinks[0].readNative(row.Record, j.in.Log)
	}
	if j.supplied == nil && row.Err == nil && !j.reader.Features && j.decoder.Target.HasRequiredKeys(row.Record.Has) {
		row.Err = j.checkKeys(row)
	}
	return j.decoder.decode(row)
}

// checkKeys returns an error for the keys that are neither fields nor aliases.
func (j *jsonRecords) checkKeys(row *rows.Row) error {
	var faults []error
	for _, u := range j.decoder.Unused {
		if u.IsKnown || u.Index >= len(row.Members) || row.Members[u.Index] == nil {
			continue
		}
		key := j.keys[u.Index]
		faults = append(faults, diag.At(row.Members[u.Index].Location, diag.InField(key, j.decoder.sink.unknownKey(key))))
	}
	return diag.Join(faults...)
}

func allOwnForm(sample *sniff.Table, target *mapping.Target) bool {
	isOther := func(row rows.Row) bool { return !target.HasRequiredKeys(row.Record.Has) }
	return !sample.IsFeatures && !slices.ContainsFunc(sample.Rows, isOther)
}

// hasNativeKeys reports whether a sink's schema has all the dotted keys.
func hasNativeKeys(sink Sink, keys []string) bool {
	return !slices.ContainsFunc(keys, func(key string) bool {
		outer, _, _ := strings.Cut(key, ".")
		return !sink.hasKey(outer)
	})
}

// nativeSink returns the sink whose schema reads a record as it stands, or nil.
func (j *jsonRecords) nativeSink(v *tree.Value) Sink {
	if v.Kind != tree.Object || v.Key != "" || j.reader.Features {
		return nil
	}
	sink := j.sinks[0]
	for i, target := range j.targets {
		if !target.IsExplicit && slices.ContainsFunc(target.Identifying, v.Has) {
			sink = j.sinks[i]
			break
		}
	}
	if target := sink.target(); !target.IsDecoderOutput(v.Has) && slices.ContainsFunc(v.Items, func(m tree.Value) bool { return target.Ignores(m.Key) }) {
		return nil // The mapping will find a use for that key, or report it.
	}
	for i := range v.Items {
		member := &v.Items[i]
		isOverridden := func(o sniff.Override) bool { return record.NormalizeName(o.Column) == record.NormalizeName(member.Key) }
		if !sink.hasKey(member.Key) || isFromTable(member, sink.target()) || slices.ContainsFunc(j.options.Overrides.Columns, isOverridden) {
			return nil
		}
	}
	return sink
}

// isFromTable reports whether a member must come from a converted table: it is a
// placeholder such as N/A for a measurement, or an empty required value.
func isFromTable(member *tree.Value, target *mapping.Target) bool {
	const longestPlaceholder = 9
	text := member.Text
	if !member.IsString || len(text) > longestPlaceholder {
		return false
	}
	if text != "" && !cell.MayBePlaceholder(text) && !cell.MeansNoMeasurement(text) {
		return false
	}
	for i := range target.Fields {
		f := &target.Fields[i]
		isAbsent := f.Unit != nil && text != ""
		isBlank := f.IsRequired && text == ""
		if (isAbsent || isBlank) && f.IsNativeName(member.Key) {
			return true
		}
	}
	return false
}

// describe adds the mapping of the records to the report.
func (j *jsonRecords) describe() error {
	batch, isPartial := j.readSample(nil, j.reader, j.reader.Read)
	// The mapping must have every key, although only the first rows are evidence.
	for row := (rows.Row{}); isPartial && !j.reader.WouldBlock() && j.reader.Read(&row); {
		continue
	}
	if len(batch) == 0 {
		j.options.Report.addComment(j.in.Name, j.Table, "the file has no records")
		return j.reader.Err()
	}
	sample := j.sampleOf(batch, isPartial)
	c, err := j.choose()
	if err != nil {
		return err
	}
	first := j.nativeSink(batch[0].Record)
	isOtherType := func(row rows.Row) bool {
		sink := j.nativeSink(row.Record)
		return sink != nil && first != nil && sink != first
	}
	if c.mapping == nil && slices.ContainsFunc(batch, isOtherType) {
		j.options.Report.AddOwnReader(j.in.Name, j.Table, "avtool's own JSON, with several types of record")
		return nil
	}
	_, err = j.newDecoder(sample, c.mapping, nil)
	return err
}
