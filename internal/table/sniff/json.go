package sniff

import (
	"encoding/json"
	"slices"
	"strings"

	"avtool/internal/record/tree"
)

// jsonMember is a member of a file's outermost object.
type jsonMember struct {
	key string
	// start is the first characters of the value, without white space.
	start string
	keys  []string // of a value that is an object
}

// outerMembers returns the members of the first object in a text that may be truncated.
func outerMembers(text string) (members []jsonMember) {
	const maxMembers = 50
	decoder := json.NewDecoder(strings.NewReader(text))
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return nil
	}
	for len(members) < maxMembers {
		token, _ := decoder.Token()
		key, isKey := token.(string)
		if !isKey {
			break
		}
		rest := strings.TrimLeft(text[decoder.InputOffset():], ": \t\r\n")
		m := jsonMember{key: key, start: strings.Join(strings.Fields(rest[:min(len(rest), 64)]), "")}
		var value json.RawMessage
		var object map[string]json.RawMessage
		err := decoder.Decode(&value)
		if json.Unmarshal(value, &object) == nil {
			for inner := range object {
				m.keys = append(m.keys, inner)
			}
		}
		if m.start != "" {
			members = append(members, m)
		}
		if err != nil {
			break
		}
	}
	return members
}

// featuresKey is the member of a GeoJSON FeatureCollection that has the features (RFC 7946, section 3.3).
const featuresKey = "features"

// IsGeoJSON reports whether the JSON that starts with a text holds GeoJSON features.
func IsGeoJSON(text string) bool {
	const maxFeatureStart = 16 << 10
	text = strings.TrimLeft(text, "[ \t\r\n")
	for _, m := range outerMembers(text) {
		isFeature := m.key == "type" && strings.HasPrefix(m.start, `"Feature`)
		hasGeometry := m.key == "geometry" && slices.Contains(m.keys, "coordinates")
		if isFeature || hasGeometry || (m.key == featuresKey && m.start[0] == '[') {
			return true
		}
	}
	return strings.Contains(text[:min(len(text), maxFeatureStart)], `"FeatureCollection"`)
}

// FindJSONLayout says where the records are in the JSON that starts with a text:
// at the top level, in an array under some key, or in an object keyed by ident.
func (v *Vocabulary) FindJSONLayout(text string) tree.JSONLayout {
	if IsGeoJSON(text) {
		return tree.JSONLayout{ListKeys: []string{featuresKey}}
	}
	members := outerMembers(text)
	isOther := func(m jsonMember) bool { return m.start[0] != '{' }
	if len(members) > 0 && !slices.ContainsFunc(members, isOther) && v.areRecords(members) {
		return tree.JSONLayout{IsKeyed: true}
	}
	// A wrapper such as {"name": "Alps", "airports": [...]} has no position of its own.
	var layout tree.JSONLayout
	for _, m := range members {
		_, afterKey, _ := strings.Cut(m.start, `":`)
		isKeyed := m.start[0] == '{' && strings.HasPrefix(afterKey, "{")
		switch {
		case v.identifiesRecord(m.key):
			return tree.JSONLayout{}
		case layout.ListKeys != nil, v.hasField(m.key):
		case strings.HasPrefix(m.start, "[{"), isKeyed:
			layout = tree.JSONLayout{ListKeys: []string{m.key}, IsKeyed: isKeyed}
		}
	}
	return layout
}

// identifiesRecord reports whether a key is one that a record has, but a wrapper around records would not.
func (v *Vocabulary) identifiesRecord(key string) bool {
	m, isField := v.firstMatch(key)
	isTelling := isField && m.term.info.IsRequired && !m.term.info.IsFreeText && m.term.info.Name != "type"
	return isTelling || v.namesPair(key)
}

// areRecords reports whether members, which are all objects, are alike and are not the parts of one record.
func (v *Vocabulary) areRecords(members []jsonMember) bool {
	first := members[0]
	sharesKey := func(key string) bool { return slices.Contains(first.keys, key) }
	areAlike := len(members) == 1 || slices.ContainsFunc(members[1].keys, sharesKey)
	return areAlike && len(first.keys) > 1 && !v.hasField(first.key)
}

// hasField reports whether a key is exactly the name of a field, or of an object of fields.
func (v *Vocabulary) hasField(key string) bool {
	for _, target := range v.targets {
		for _, f := range target.Fields {
			if outer, _, _ := strings.Cut(f.Name, "."); outer == key {
				return true
			}
		}
	}
	return false
}
