package tree

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"avtool/internal/diag"
)

// ParseYAML returns a YAML document as a Value, so that a schema can decode it
// and name the line of each mistake. An empty document is an empty object.
func ParseYAML(text, file string) (Value, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return Value{}, diag.Errorf("", "bad YAML: %s", strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if len(document.Content) == 0 {
		return Value{Kind: Object, Location: diag.Location{File: file}}, nil
	}
	budget := maxItems
	return yamlValue(document.Content[0], file, 0, &budget)
}

// yamlValue counts values against a budget, because aliases can expand
// exponentially.
func yamlValue(node *yaml.Node, file string, depth int, budget *int) (Value, error) {
	v := Value{Location: diag.Location{File: file, Line: node.Line}}
	*budget--
	if *budget < 0 || depth > MaxDepth {
		return v, diag.At(v.Location,
			diag.Errorf("", "over the limit of %d values, or %d deep, for YAML",
				maxItems, MaxDepth))
	}
	switch {
	case node.Kind == yaml.AliasNode:
		return yamlValue(node.Alias, file, depth+1, budget)
	case node.Kind == yaml.MappingNode:
		v.Kind = Object
	case node.Kind == yaml.SequenceNode:
		v.Kind = List
	case node.Tag == "!!null":
		v.Kind = Null
	default:
		v.Text = node.Value
	}
	for i, child := range node.Content {
		isKey := v.Kind == Object && i%2 == 0
		if isKey {
			continue
		}
		item, err := yamlValue(child, file, depth+1, budget)
		if err != nil {
			return v, err
		}
		if v.Kind == Object {
			key := node.Content[i-1]
			item.Key = key.Value
			item.Location.Line = key.Line
		}
		v.Items = append(v.Items, item)
	}
	return v, nil
}
