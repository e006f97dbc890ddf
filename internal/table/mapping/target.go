package mapping

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Target describes one type of record that a command reads from tables.
type Target struct {
	// Name is a plural noun, such as "airports". It also selects the header aliases.
	Name   string
	Fields []record.FieldInfo
	Groups []TargetGroup
	// Identifying names the fields of which any one shows that a table has these
	// records, and not those of a later target.
	Identifying []string
	// Generated names the required fields that a published list may leave empty.
	Generated []string
	// Plausible holds tests for text fields, which tell their columns from others
	// with a similar title.
	Plausible map[string]func(text string) bool
	// RulesOut holds tests of all a column's values, which show that a title means something else.
	RulesOut map[string]func(values []string) bool
	// IsNativeHeader, if not nil, recognises further headers that avtool writes.
	IsNativeHeader func(titles []string) bool
	// DecoderKeys, if all are present, show that a decoder wrote the records. Only
	// then are the fields that input ignores dropped without a word.
	DecoderKeys []string
	// IsExplicit is set if the target is never inferred for an ordinary table.
	// It is used for GeoJSON features, and by mappings that name it.
	IsExplicit bool
}

// TargetGroup describes the items of a list, such as runways, that groups of columns can add to.
type TargetGroup struct {
	Name   string
	Fields []record.FieldInfo
}

// FieldsOf returns the fields of a group, or the top-level ones if group is empty.
func (t *Target) FieldsOf(group string) []record.FieldInfo {
	for _, g := range t.Groups {
		if g.Name == group {
			return g.Fields
		}
	}
	if group != "" {
		return nil
	}
	return t.Fields
}

// Field returns a field of a group, or a top-level one if group is empty. It
// returns nil if there is none.
func (t *Target) Field(group, name string) *record.FieldInfo {
	fields := t.FieldsOf(group)
	if i := indexOf(fields, name); i >= 0 {
		return &fields[i]
	}
	return nil
}

func indexOf(fields []record.FieldInfo, name string) int {
	for i := range fields {
		if fields[i].Name == name {
			return i
		}
	}
	return -1
}

// HasRequiredKeys reports whether a record has all the required fields under avtool's exact names.
func (t *Target) HasRequiredKeys(has func(key string) bool) bool {
	return !slices.ContainsFunc(t.Fields, func(f record.FieldInfo) bool { return f.IsRequired && !f.InObject && !has(f.Name) })
}

// IsDecoderOutput reports whether a record has all the DecoderKeys.
func (t *Target) IsDecoderOutput(has func(key string) bool) bool {
	return !slices.ContainsFunc(t.DecoderKeys, func(key string) bool { return !has(key) })
}

// Ignores reports whether a key names a field that is ignored on input.
func (t *Target) Ignores(key string) bool {
	f := t.Field("", key)
	return f != nil && f.IsIgnored
}

// HasPosition reports whether the records have a latitude and a longitude.
func (t *Target) HasPosition() bool {
	return t.Field("", geo.Latitude.Name) != nil && t.Field("", geo.Longitude.Name) != nil
}

// WroteHeader reports whether the titles are exactly those that avtool writes.
// Every cell under such a header is data, and is read as it stands.
func (t *Target) WroteHeader(titles []string) bool {
	hasName := func(f record.FieldInfo, title string) bool { return f.IsNativeName(title) }
	isOtherNative := t.IsNativeHeader != nil && t.IsNativeHeader(titles)
	return isOtherNative || slices.EqualFunc(t.Fields, titles, hasName)
}

// Unmapped returns the required fields to which m gives no value.
func (t *Target) Unmapped(m *Mapping) (names []string) {
	for _, f := range t.Fields {
		isCoordinate := f.Name == geo.Latitude.Name || f.Name == geo.Longitude.Name
		isInPair := isCoordinate && m.Field(Coordinates) != nil
		if t.requires(m, &f) && !f.InObject && m.Field(f.Name) == nil && !isInPair {
			names = append(names, f.Name)
		}
	}
	return names
}

func (t *Target) requires(m *Mapping, f *record.FieldInfo) bool {
	isGenerated := m.Published && slices.Contains(t.Generated, f.Name)
	return f.IsRequired && !isGenerated
}

// ChooseTarget returns the first target for which m is a valid mapping. If there
// is none, the error is that of the target with most of m's fields.
func ChooseTarget(m *Mapping, targets []*Target) (*Target, error) {
	var best *Target
	bestScore := 0
	var names []string
	for _, t := range targets {
		names = append(names, t.Name)
		isNamed := t.Name == m.Records
		isEligible := m.Records == "" && !t.IsExplicit
		if score := t.score(m); (isNamed || isEligible) && (best == nil || score > bestScore) {
			best, bestScore = t, score
		}
	}
	if best == nil {
		return nil, diag.At(m.Location, diag.Errorf("records", "this command does not read %s; %s",
			diag.Quote(m.Records), diag.Hint(m.Records, names)))
	}
	var err error
	m.EachField(func(group string, f *Field) {
		if err == nil {
			err = diag.At(f.Location, diag.InField(f.Name, best.validate(group, f)))
		}
	})
	return best, err
}

// score is higher the more of m's fields the target has. An identifying field breaks a tie.
func (t *Target) score(m *Mapping) (score int) {
	if slices.ContainsFunc(t.Identifying, func(name string) bool { return m.Field(name) != nil }) {
		score++
	}
	m.EachField(func(group string, f *Field) {
		isPair := f.Name == Coordinates && t.HasPosition()
		if isPair || t.Field(group, f.Name) != nil {
			score += 10
		}
	})
	return score
}

func (t *Target) validate(group string, f *Field) error {
	if t.FieldsOf(group) == nil {
		return diag.Errorf("", "%s have no %s", t.Name, group)
	}
	if f.Name == Coordinates && group == "" && t.HasPosition() {
		return validateKeys(f, &record.FieldInfo{})
	}
	info := t.Field(group, f.Name)
	if info == nil {
		for _, other := range t.FieldsOf(group) {
			if other.IsNativeName(f.Name) {
				return diag.Errorf("", "write %s: {column: ..., unit: %s}", other.Name, f.Name[len(other.BaseName)+1:])
			}
		}
		return diag.Errorf("", "unknown field; %s", diag.Hint(f.Name, t.readableNames(group)))
	}
	if err := validateKeys(f, info); err != nil {
		return err
	}
	constants := []string{f.Value.V, f.Default.V}
	for _, translation := range f.Values {
		constants = append(constants, translation.To)
	}
	for _, text := range constants {
		if text == "" || info.IsIgnored {
			continue
		}
		if err := info.Check(text, quantity.Style{Unit: f.Unit}); err != nil {
			return err
		}
	}
	return nil
}

func (t *Target) readableNames(group string) (names []string) {
	for _, f := range t.FieldsOf(group) {
		if !f.IsIgnored {
			names = append(names, f.Name)
		}
	}
	if group == "" && t.HasPosition() {
		names = append(names, Coordinates)
	}
	return names
}

// validateKeys checks that the keys of f suit the type of its field.
func validateKeys(f *Field, info *record.FieldInfo) error {
	isPair := f.Name == Coordinates
	hasHemisphere := f.Hemisphere != "" || f.HemisphereColumns != nil
	hasUnit := f.Unit != nil || f.UnitColumn.IsSet()
	isOtherAxis := func(letter rune) bool { return info.Axis != nil && !info.Axis.Has(byte(letter)) }
	switch {
	case hasUnit && info.Unit == nil:
		return diag.Errorf("unit", "this field has no unit")
	case f.Unit != nil && info.Unit.Lookup(f.Unit.String()) == nil:
		return diag.Errorf("unit", "%s cannot be converted to %s", f.Unit, info.Unit)
	case f.Order.OK && !isPair:
		return diag.Errorf("order", "only the field coordinates has an order")
	case f.Minutes.IsSet() && info.Axis == nil:
		return diag.Errorf("minutes", "only latitude and longitude have minutes")
	case (hasHemisphere || f.Notation != AnyNotation) && info.Axis == nil && !isPair:
		return diag.Errorf("", "only coordinates have a notation or a hemisphere")
	case strings.ContainsFunc(f.Hemisphere, isOtherAxis):
		return diag.Errorf("hemisphere", "use %c or %c", info.Axis.Positive, info.Axis.Negative)
	}
	return nil
}
