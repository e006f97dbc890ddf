package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/table/mapping"
	"avtool/internal/table/rows"
	"avtool/internal/table/sniff"
)

// infer completes a mapping, or infers one if m is nil. target may then restrict the type of record.
func (t *Table) infer(sample *sniff.Table, m *mapping.Mapping, target *mapping.Target) (*sniff.Result, error) {
	if m == nil {
		return t.vocabulary.Infer(sample, target, t.options.Overrides), nil
	}
	target, err := mapping.ChooseTarget(m, t.targets)
	if err != nil {
		return nil, err
	}
	return t.vocabulary.Complete(sample, m, target, t.options.Overrides), nil
}

// decoder turns rows into records with one mapping.
type decoder struct {
	*sniff.Result
	log     *diag.Log
	input   diag.Location
	sink    Sink
	applier *mapping.Applier
	width   int

	isNative, hasComments bool
	// takesAnyRow is set if no field is required, so that a footnote would pass for a record.
	takesAnyRow bool
	positions   []int
	// unreported are the unused columns that have had no value so far.
	unreported []sniff.UnusedColumn
	// isLenient makes the warning about them a notice, which does not stop a strict run.
	isLenient bool

	warnings []error // of the current row
	// mayContinue is set if the last row was a record, which the next row may add to.
	mayContinue bool
	// wasFiltered is set if skip_rows left out the last record, and so also the rows that continue it.
	wasFiltered       bool
	filtered, skipped int
}

// newDecoder infers or completes the mapping of a sample, and reports on it.
// With Options.Report, it adds the mapping to that instead, and returns nil.
func (t *Table) newDecoder(sample *sniff.Table, supplied *mapping.Mapping, target *mapping.Target) (*decoder, error) {
	result, err := t.infer(sample, supplied, target)
	if err != nil {
		return nil, err
	}
	t.options.Usage.add(supplied, result.Applied...)
	if t.options.Report != nil {
		t.options.Report.add(t, sample, result)
		return nil, nil
	}
	if result.Err == nil && len(result.Mapping.Fields) == 0 && !sample.IsJSON {
		result.Err = diag.At(sample.Header.Location, diag.Errorf("",
			"found no header with known columns; add one, or run with --show-mapping and name the columns with --mapping or --column"))
	}
	// Later JSON records may have the keys that the first ones lack.
	mayGainKeys := sample.IsJSON && errors.Is(result.Err, sniff.ErrUnmapped)
	if result.Err != nil && !mayGainKeys {
		return nil, result.Err
	}

	d := &decoder{
		Result:    result,
		log:       t.in.Log,
		input:     t.in.Location(),
		sink:      t.sinks[slices.Index(t.targets, result.Target)],
		applier:   mapping.NewApplier(result.Mapping, result.Target),
		width:     len(sample.Header.Titles),
		positions: result.PositionColumns(),
		isLenient: sample.IsFeatures,
	}
	d.takesAnyRow = result.Target.Unmapped(&mapping.Mapping{}) == nil
	d.applier.Dates = t.options.Dates
	d.applier.Warn = func(warning error) { d.warnings = append(d.warnings, warning) }
	d.sink.begin(result.Mapping)

	switch {
	case supplied == nil, target != nil:
	case supplied.Name != "":
		d.log.Info(fmt.Sprintf("%s: read as %s", t.in.Name, supplied.Name))
	default:
		d.log.Info(fmt.Sprintf("%s: read with the mapping at %s", t.in.Name, supplied.Location))
	}
	if supplied == nil || !supplied.HeaderRow.OK {
		t.reportAbove(&sniff.Layout{Above: sample.Above})
	}
	for _, warning := range result.Warnings {
		d.log.Warn(d.input, warning)
	}
	if supplied == nil && result.Err == nil {
		d.unreported = slices.Clone(result.Unused)
		isUnknownKey := func(u sniff.UnusedColumn) bool { return sample.IsJSON && !u.IsKnown && allOwnForm(sample, d.Target) }
		d.reportUnused(sample.Header.Location, func(u sniff.UnusedColumn) bool { return u.Example != "" && !isUnknownKey(u) })
	}
	return d, d.log.Err()
}

// reportUnused names, in one warning, the unreported columns that pass a test.
func (d *decoder) reportUnused(location diag.Location, hasValue func(sniff.UnusedColumn) bool) {
	var labels []string
	isHarmless := true // Earlier releases ignored such columns even under --strict.
	d.unreported = slices.DeleteFunc(d.unreported, func(u sniff.UnusedColumn) bool {
		if hasValue(u) {
			labels = append(labels, u.Label)
			isHarmless = isHarmless && u.IsIgnored
			return true
		}
		return false
	})
	const format = "columns not used: %s; to use one, add --column FIELD=COLUMN (see --list-fields). To silence this, give the output of --show-mapping to --mapping"
	switch {
	case labels == nil:
	case d.isLenient, isHarmless:
		d.log.Noticef("%s: "+format, location.File, strings.Join(labels, ", "))
	default:
		d.log.Warnf(location, "", format, strings.Join(labels, ", "))
	}
}

// decode passes a row to the sink, or reports why it is not a record.
func (d *decoder) decode(row *rows.Row) error {
	mayContinue := d.mayContinue
	d.mayContinue = false
	d.warnings = d.warnings[:0]
	if d.hasComments && sniff.IsComment(row, d.width) {
		d.mayContinue = mayContinue
		d.skipNote(row, sniff.Comment)
		return nil
	}
	if row.Err == nil && d.Mapping.SkipRows != nil && d.Mapping.Skips(row.Text) {
		d.filtered++
		d.wasFiltered = true
		return nil
	}
	lacksPosition := d.positions != nil && !slices.ContainsFunc(d.positions, func(column int) bool { return row.Text(column) != "" })
	if d.wasFiltered = d.wasFiltered && lacksPosition && row.Text(d.identColumn()) == ""; d.wasFiltered {
		d.filtered++
		return nil
	}
	err := row.Err
	if err == nil {
		err = d.sink.decode(d.applier, row)
	}
	missing, isIncomplete := errors.AsType[mapping.MissingError](err)
	kind := d.classify(row, err == nil)
	// A lone cell such as "09/27 800 m grass" looks like a heading, but may add a runway.
	mayContinue = mayContinue && (kind == "" || kind == sniff.Heading)
	if isIncomplete && mayContinue && d.sink.addToPrevious(missing, row.Location) {
		d.mayContinue = true
		d.reportWarnings(row)
		return nil
	}
	if kind != "" {
		d.skipNote(row, kind)
		return nil
	}
	d.reportWarnings(row)
	switch {
	case err != nil && d.Mapping.Published:
		d.skipped++
		d.log.Warn(row.Location, err)
	case err != nil:
		d.log.BadRecord(row.Location, err)
	default:
		d.mayContinue = true
		d.log.GoodRecord()
		if !d.isNative && sniff.MayBeTotal(row) {
			d.log.Warnf(row.Location, "", "%s has a position, so it is read as data; if it is a total, delete it", sniff.Excerpt(row))
		}
		return d.sink.deliver(row.Location)
	}
	return nil
}

// identColumn returns the column of the target's first field, which identifies a record, or -1.
func (d *decoder) identColumn() int {
	if f := d.Mapping.Field(d.Target.Fields[0].Name); f != nil && len(f.Columns) > 0 {
		return f.Columns[0].Index()
	}
	return -1
}

// classify returns the kind of a row that is not data, or "".
func (d *decoder) classify(row *rows.Row, isValid bool) sniff.NoteKind {
	isCertainData := isValid && (!d.takesAnyRow || d.isNative)
	hasLostRows := row.ExtraLines > 0 && row.Err != nil
	if isCertainData || hasLostRows || sniff.HasNumbersIn(row, d.positions) {
		return ""
	}
	return sniff.NonData(row, d.width, isValid)
}

func (d *decoder) reportWarnings(row *rows.Row) {
	for _, warning := range d.warnings {
		d.log.Warn(row.Location, warning)
	}
	if len(d.unreported) > 0 && row.Err == nil {
		d.reportUnused(row.Location, func(u sniff.UnusedColumn) bool { return sniff.HasValue(row, u.Index) })
	}
}

func (d *decoder) skipNote(row *rows.Row, kind sniff.NoteKind) {
	warning, err := d.CheckNote(row)
	if err != nil {
		d.log.BadRecord(row.Location, err)
	}
	if warning != nil {
		d.log.Warn(row.Location, warning)
	}
	d.log.Warnf(row.Location, "", "skipped the "+string(kind)+" %s", sniff.Excerpt(row))
}

func (d *decoder) summarize() {
	if d.filtered > 0 {
		d.log.Info(fmt.Sprintf("%s: left out %s, as the mapping's skip_rows says", d.input, diag.Plural(d.filtered, "row")))
	}
	if d.skipped > 0 {
		d.log.Info(fmt.Sprintf("%s: skipped %s of a published list", d.input, diag.Plural(d.skipped, "bad row")))
	}
}
