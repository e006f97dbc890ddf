package tree_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/record/tree"
	"avtool/internal/testenv"
)

func TestXMLElementsBecomeValues(t *testing.T) {
	const text = `<?xml version="1.0" encoding="ISO-8859-1"?>
<list xmlns="urn:x"><skip/>
<point id="7"><name> Z` + "\xfc" + `rich &amp; Co </name></point></list>`
	assert.Equal(t, "list", tree.XMLRoot(text))
	x := tree.OpenXML(testenv.NewLog().Input(text))
	var points []tree.Value
	for x.Next() {
		if x.Name() == "point" {
			point, _ := x.Value()
			points = append(points, point)
		}
	}
	require.NoError(t, x.Err())
	require.Len(t, points, 1)
	assert.Equal(t, "7", points[0].TextOf("id"))
	assert.Equal(t, "Zürich & Co", points[0].TextOf("name"))
	assert.Equal(t, 3, points[0].Location.Line)
}

func TestXMLErrorsHaveLocations(t *testing.T) {
	for want, text := range map[string]string{
		"in:2: invalid XML":           "<a>\n<b></a>",
		"256 for the depth of XML":    strings.Repeat("<a>", 300),
		"4 MiB for one tag or text":   "<a>" + strings.Repeat("x", 5<<20),
		"values in one record of XML": "<a>" + strings.Repeat("<b/>", 70000),
	} {
		x := tree.OpenXML(testenv.NewLog().Input(text))
		for x.Next() {
			x.Value()
		}
		assert.ErrorContains(t, x.Err(), want)
	}
}
