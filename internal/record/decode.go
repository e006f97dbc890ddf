package record

import (
	"strings"

	"avtool/internal/diag"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// ReadValue decodes v and calls yield with the record. It logs a bad record and
// does not call yield.
func (s Schema[T]) ReadValue(v tree.Value, log *diag.Log, yield func(*T, diag.Location) error) error {
	var rec T
	v.Style.Warn = log.WarnFunc(v.Location)
	if err := s.Decode(&rec, v); err != nil {
		log.BadRecord(v.Location, err)
		return log.Err()
	}
	log.GoodRecord()
	return yield(&rec, v.Location)
}

// Decode sets the fields of rec from the members of an object.
func (s Schema[T]) Decode(rec *T, v tree.Value) error {
	if v.Kind != tree.Object {
		return diag.Errorf("", "expected an object with named fields, as in {...}")
	}
	s = s.Ungrouped()
	givenAs := make([]string, len(s)) // the key that gave each field
	var faults []error
	for _, member := range v.Items {
		member.Style.Warn = v.Style.WarnInField(member.Key)
		if err := s.decodeMember(rec, member, givenAs); err != nil && len(faults) < maxFaults {
			faults = append(faults, diag.InField(member.Key, diag.At(member.Location, err)))
		}
	}
	for i := range s {
		if s[i].required && givenAs[i] == "" {
			faults = append(faults, diag.At(v.Location, diag.Errorf(s[i].name, "missing")))
		}
	}
	return diag.Join(faults...)
}

// maxFaults limits how many bad members of one record are reported.
const maxFaults = 10

// UnknownKey returns the error for a key that is not in the schema. Its hint
// has only the fields that are used.
func (s Schema[T]) UnknownKey(key string) error {
	const maxListed = 30
	var names []string
	for _, f := range s.Ungrouped() {
		if f.isListedInput() {
			names = append(names, f.name)
		}
	}
	if len(names) > maxListed && diag.Suggest(key, names, 1) == nil {
		return diag.Errorf("", "unknown key; --list-fields lists the keys")
	}
	return diag.Errorf("", "unknown key; %s", diag.Hint(key, names))
}

func (s Schema[T]) decodeMember(rec *T, member tree.Value, givenAs []string) error {
	i, unit := s.fieldForKey(member.Key)
	if i < 0 {
		return s.UnknownKey(member.Key)
	}
	f := &s[i]
	isEmpty := member.Kind == tree.Scalar && member.Text == ""
	switch {
	case member.Kind == tree.Null, isEmpty && f.shape != textShape:
		return nil
	case givenAs[i] != "":
		return diag.Errorf("", "given twice (first as %s)", givenAs[i])
	case f.shape == objectShape:
		givenAs[i] = member.Key
		return f.members.Decode(rec, member)
	case f.read == nil:
		return nil
	}
	givenAs[i] = member.Key
	member.Style.Unit = unit
	member.Style.HasNativeName = true
	return f.read(rec, member)
}

// HasKey reports whether Decode accepts a key. The schema must be Ungrouped.
func (s Schema[T]) HasKey(key string) bool {
	i, _ := s.fieldForKey(key)
	return i >= 0
}

// fieldForKey finds the field of a JSON key: its name, or its name with
// another unit.
func (s Schema[T]) fieldForKey(key string) (int, *quantity.Unit) {
	for i := range s {
		if s[i].name == key {
			return i, s[i].namedUnit()
		}
	}
	for i := range s {
		name, ok := strings.CutPrefix(key, s[i].baseName()+"_")
		if ok && s[i].unit.Lookup(name) != nil {
			return i, s[i].unit.Lookup(name)
		}
	}
	return -1, nil
}

// baseName returns the field's name without its unit.
func (f *Field[T]) baseName() string {
	if f.unit == nil {
		return f.name
	}
	return strings.TrimSuffix(f.name, "_"+f.unit.String())
}

// namedUnit returns the field's unit if its name states it, and otherwise nil.
func (f *Field[T]) namedUnit() *quantity.Unit {
	if f.unit != nil && strings.HasSuffix(f.name, f.unit.String()) {
		return f.unit
	}
	return nil
}
