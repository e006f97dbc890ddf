package route

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/geo"
)

// A degree of a great circle is 60 NM.
func TestPictureOfATriangle(t *testing.T) {
	home := ewd.Waypoint{Ident: "HOME"}
	picture := Picture(Legs([]ewd.Waypoint{
		home, {Ident: "NORTH", Position: geo.Point{Lat: 1}}, {Ident: "EAST", Position: geo.Point{Lon: 1}}, home,
	}))
	assert.Equal(t, "HOME to HOME: 4 points, 205.0 NM", picture.Title)
	assert.Equal(t, [][]string{
		{"HOME", "NORTH", "360°", "60.0 NM", "60.0 NM"},
		{"NORTH", "EAST", "135°", "84.9 NM", "144.9 NM"},
		{"EAST", "HOME", "270°", "60.0 NM", "205.0 NM"},
	}, picture.Tables[0].Rows)

	require.Len(t, picture.Panels, 1)
	assert.Len(t, picture.Panels[0].Labels, 3, "HOME is labelled once")
	points := picture.Panels[0].Lines[0].Points
	require.Len(t, points, 4)
	assert.Greater(t, points[1].Y, points[0].Y)
	assert.Greater(t, points[2].X, points[0].X)
}
