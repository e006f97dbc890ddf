package tree

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"avtool/internal/diag"
)

// ParseYAML returns a YAML document as a Value, so that a schema can decode it
// and name the line of each mistake. An empty document is an empty object.
func ParseYAML(text, file string) (Value, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return Value{}, errBadYAML(err)
	}
	if len(document.Content) == 0 {
		return Value{Kind: Object, Location: diag.Location{File: file}}, nil
	}
	budget := maxItems
	return yamlValue(document.Content[0], file, 0, &budget)
}

// ParseYAMLStream is like ParseYAML, for a text with any number of documents. It
// leaves out empty ones.
func ParseYAMLStream(text, file string) (documents []Value, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	budget := maxItems
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, diag.At(diag.Location{File: file}, errBadYAML(err))
		}
		for _, node := range document.Content {
			v, err := yamlValue(node, file, 0, &budget)
			if err != nil {
				return nil, err
			}
			if v.Kind != Null {
				documents = append(documents, v)
			}
		}
	}
}

func errBadYAML(err error) error {
	return diag.Errorf("", "bad YAML: %s", strings.TrimPrefix(err.Error(), "yaml: "))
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
		v.Text = strings.TrimPrefix(node.Value, "~") // The word NULL is text to a list of placeholders.
	default:
		v.Text = node.Value
		v.IsString = node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0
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
