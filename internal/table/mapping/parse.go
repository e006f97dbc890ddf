package mapping

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/tree"
	"avtool/internal/table/rows"
)

// MaxFileSize is the limit on a mapping file, in bytes.
const MaxFileSize = 256 << 10

// Parse reads the mappings in a YAML file. It ignores documents that have only comments.
func Parse(text, file string) ([]*Mapping, error) {
	if len(text) > MaxFileSize {
		return nil, diag.At(diag.Location{File: file}, diag.Errorf("", "over the limit of 256 KiB for a mapping file"))
	}
	documents, err := tree.ParseYAMLStream(text, file)
	if err != nil {
		return nil, err
	}
	all := make([]*Mapping, len(documents))
	for i, document := range documents {
		if all[i], err = parseMapping(document); err != nil {
			return nil, diag.At(document.Location, err)
		}
	}
	return all, nil
}

// keys holds the function that parses each key of a YAML object.
type keys map[string]func(tree.Value) error

func (k keys) parse(object tree.Value) error {
	return eachMember(object, func(member tree.Value) error {
		parse := k[member.Key]
		if parse == nil {
			return diag.Errorf("", "unknown key; %s", diag.Hint(member.Key, slices.Sorted(maps.Keys(k))))
		}
		return parse(member)
	})
}

// eachMember calls visit for each member of an object, and adds the member's line and key to its error.
func eachMember(object tree.Value, visit func(tree.Value) error) error {
	if object.Kind != tree.Object && object.Kind != tree.Null {
		return diag.Errorf("", "expected keys and values, as in {key: value}")
	}
	seen := map[string]bool{}
	for _, member := range object.Items {
		err := diag.Errorf("", "given twice")
		if !seen[member.Key] {
			err = visit(member)
		}
		if err != nil {
			return diag.At(member.Location, diag.InField(member.Key, err))
		}
		seen[member.Key] = true
	}
	return nil
}

// into returns a parser for keys that stores its result in a variable.
func into[V any](target *V, parse func(tree.Value) (V, error)) func(tree.Value) error {
	return func(v tree.Value) (err error) {
		*target, err = parse(v)
		return err
	}
}

// optional adapts a parser to a value that may be absent.
func optional[V any](parse func(tree.Value) (V, error)) func(tree.Value) (opt.Value[V], error) {
	return func(v tree.Value) (opt.Value[V], error) {
		parsed, err := parse(v)
		return opt.Of(parsed), err
	}
}

// oneOrMore adapts a parser to a list. A single value is a list of one.
func oneOrMore[V any](parse func(tree.Value) (V, error)) func(tree.Value) ([]V, error) {
	return func(v tree.Value) (list []V, err error) {
		items := v.Items
		if v.Kind != tree.List {
			items = []tree.Value{v}
		}
		for _, item := range items {
			parsed, err := parse(item)
			if err != nil {
				return nil, diag.At(item.Location, err)
			}
			list = append(list, parsed)
		}
		return list, nil
	}
}

// scalar adapts a parser of text to a value that must not be a list or an object.
func scalar[V any](parse func(string) (V, error)) func(tree.Value) (V, error) {
	return func(v tree.Value) (V, error) {
		if v.Kind == tree.List || v.Kind == tree.Object {
			return *new(V), diag.Errorf("", "expected a single value; put quotes around a text that has brackets")
		}
		return parse(v.Text)
	}
}

var parseText = scalar(func(text string) (string, error) { return strings.TrimSpace(text), nil })

func numberIn(low, high int) func(tree.Value) (int, error) {
	return scalar(func(text string) (int, error) {
		n, ok := quantity.ParseDigits(text)
		if !ok || n < low || n > high {
			return 0, diag.Errorf("", "%s is not a number from %d to %d", diag.Quote(text), low, high)
		}
		return n, nil
	})
}

// maxHeaderRow is a spreadsheet's last row.
const maxHeaderRow = 1 << 20

func parseMapping(document tree.Value) (*Mapping, error) {
	m := &Mapping{Location: document.Location}
	version, hasVersion := document.Member("version")
	switch {
	case !hasVersion:
		return nil, diag.Errorf("version", "missing; a mapping starts with version: %d", Version)
	case version.Text != strconv.Itoa(Version):
		return nil, diag.At(version.Location, diag.Errorf("version",
			"unknown version %s; this avtool reads version %d", diag.Quote(version.Text), Version))
	}
	err := keys{
		"version":     func(tree.Value) error { return nil },
		"name":        into(&m.Name, parseText),
		"file":        into(&m.File, parseText),
		"match":       into(&m.Match, oneOrMore(parseText)),
		"first_row":   into(&m.FirstRow, scalar(parsePattern)),
		"delimiter":   into(&m.Delimiter, scalar(parseDelimiter)),
		"header_row":  into(&m.HeaderRow, optional(numberIn(0, maxHeaderRow))),
		"header_rows": into(&m.HeaderRows, numberIn(1, 2)),
		"records":     into(&m.Records, parseText),
		"missing":     into(&m.Missing, oneOrMore(parseText)),
		"skip_rows":   into(&m.SkipRows, parseSkipRules),
		"published":   into(&m.Published, scalar(record.ParseBool)),
		"fields":      into(&m.Fields, parseFields),
		"runways":     m.addGroups,
		"frequencies": m.addGroups,
	}.parse(document)
	if err == nil && m.FirstRow != nil && !m.HeaderRow.OK {
		m.HeaderRow = opt.Of(0)
	}
	hasCoordinate := m.Field(geo.Latitude.Name) != nil || m.Field(geo.Longitude.Name) != nil
	if pair := m.Field(Coordinates); err == nil && pair != nil && hasCoordinate {
		err = diag.At(pair.Location, diag.Errorf(Coordinates, "give coordinates, or latitude and longitude, but not both"))
	}
	return m, err
}

func parsePattern(text string) (*regexp.Regexp, error) {
	const maxLength = 1024
	if len(text) > maxLength {
		return nil, diag.Errorf("", "over the limit of %d characters for a pattern", maxLength)
	}
	pattern, err := regexp.Compile(text)
	if err != nil {
		return nil, diag.Errorf("", "%w", err)
	}
	return pattern, nil
}

func parseDelimiter(text string) (byte, error) {
	if text == "tab" || text == `\t` {
		return '\t', nil
	}
	if len(text) != 1 || strings.ContainsAny(text, "\"\r\n\x00") {
		return 0, diag.Errorf("", `%s is not a delimiter; use one character in quotes, such as ";", or tab`, diag.Quote(text))
	}
	return text[0], nil
}

func parseSkipRules(object tree.Value) (rules []SkipRule, err error) {
	err = eachMember(object, func(member tree.Value) error {
		column, err := parseColumn(tree.Value{Text: member.Key})
		if err != nil {
			return err
		}
		values, err := oneOrMore(parseText)(member)
		rules = append(rules, SkipRule{Column: column, Values: values})
		return err
	})
	return rules, err
}

func (m *Mapping) addGroups(list tree.Value) error {
	if list.Kind == tree.Null {
		return nil
	}
	groups, err := oneOrMore(parseFields)(list)
	for _, fields := range groups {
		if fields != nil {
			m.Groups = append(m.Groups, Group{Name: list.Key, Fields: fields})
		}
	}
	return err
}

func parseFields(object tree.Value) (fields []Field, err error) {
	err = eachMember(object, func(member tree.Value) error {
		f, err := parseField(member)
		fields = append(fields, f)
		return err
	})
	return fields, err
}

func parseField(v tree.Value) (Field, error) {
	f := Field{Name: v.Key, Location: v.Location}
	if v.Kind != tree.Object {
		return f, into(&f.Columns, parseColumns)(v)
	}
	var onError uint8
	err := keys{
		"column":     into(&f.Columns, parseColumns),
		"value":      into(&f.Value, optional(parseText)),
		"unit":       f.parseUnit,
		"decimal":    into(&f.Decimal, optional(scalar(Separators.Parse))),
		"notation":   into(&f.Notation, scalar(notations.Parse)),
		"degrees":    into(&f.Columns, parseColumns),
		"minutes":    into(&f.Minutes, parseColumn),
		"seconds":    into(&f.Seconds, parseColumn),
		"hemisphere": f.parseHemisphere,
		"order":      into(&f.Order, optional(scalar(orders.Parse))),
		"values":     into(&f.Values, parseTranslations),
		"default":    into(&f.Default, optional(parseText)),
		"on_error":   into(&onError, scalar(onErrors.Parse)),
	}.parse(v)
	f.WarnOnly = onErrors.Name(onError) == "warn"
	hasTwoSources := v.Has("column") && v.Has("degrees")
	switch {
	case err != nil:
	case f.Value.OK == (f.Columns != nil), hasTwoSources:
		err = diag.Errorf("", "give exactly one of column, degrees and value")
	case f.Seconds.IsSet() && !f.Minutes.IsSet():
		err = diag.Errorf("", "seconds need minutes")
	case f.Minutes.IsSet() && f.Notation != AnyNotation:
		err = diag.Errorf("", "give minutes or a notation, but not both")
	}
	return f, err
}

// parseColumn reads a title or a number. A title that consists of digits must be in quotes.
func parseColumn(v tree.Value) (Column, error) {
	text, err := parseText(v)
	switch {
	case err != nil:
		return Column{}, err
	case text == "":
		return Column{}, diag.Errorf("", "expected the title or the number of a column")
	case v.IsString || !quantity.IsDigits(text):
		return Column{Title: text}, nil
	}
	number, err := numberIn(1, rows.MaxColumns)(v)
	return Column{Number: number}, err
}

func parseColumns(v tree.Value) ([]Column, error) {
	if v.Kind == tree.List && v.Items == nil {
		return nil, diag.Errorf("", "the list of columns is empty")
	}
	return oneOrMore(parseColumn)(v)
}

func (f *Field) parseUnit(v tree.Value) error {
	if v.Kind == tree.Object {
		return keys{"column": into(&f.UnitColumn, parseColumn)}.parse(v)
	}
	if f.Unit = quantity.UnitNamed(v.Text); f.Unit == nil {
		return diag.Errorf("", "unknown unit %s; use one such as m, ft, khz or min", diag.Quote(v.Text))
	}
	return nil
}

func (f *Field) parseHemisphere(v tree.Value) error {
	if v.Kind == tree.Object {
		return keys{"column": into(&f.HemisphereColumns, parseColumns)}.parse(v)
	}
	f.Hemisphere = strings.ToUpper(v.Text)
	if !slices.Contains([]string{"N", "S", "E", "W", "NE", "NW", "SE", "SW"}, f.Hemisphere) {
		return diag.Errorf("", "%s is not a hemisphere; use N, S, E, W or {column: TITLE}", diag.Quote(v.Text))
	}
	return nil
}

func parseTranslations(object tree.Value) (all []Translation, err error) {
	err = eachMember(object, func(member tree.Value) error {
		to, err := parseText(member)
		all = append(all, Translation{From: strings.TrimSpace(member.Key), To: to})
		return err
	})
	return all, err
}
