package track

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

// position returns a line of the feed from a glider at a time and a latitude.
func position(address, clock, latitude string) string {
	return fmt.Sprintf("FLR%s>OGFLR,qAS,RX:/%sh%sN/00600.00E'090/050/A=003281 id06%[1]s\n",
		address, clock, latitude)
}

func gather(t *testing.T, gap time.Duration, lines ...string) []Track {
	g := &Collector{}
	feed := ogn.Feed{Yield: func(b *ogn.Beacon) error {
		g.Add(b)
		return nil
	}}
	log := testenv.NewLog()
	require.NoError(t, feed.Read(log.Input(strings.Join(lines, ""))))
	require.Empty(t, log.Lines)
	return g.Tracks(gap, nil)
}

func summary(t *testing.T, tracks []Track) string {
	fields, err := Fields().Select([]string{"address", "start", "end", "points"})
	require.NoError(t, err)
	return testenv.Write(t, fields, output.CSV, tracks...)
}

func TestTracksAreOrderedAndSplitAtGaps(t *testing.T) {
	tracks := gather(t, 10*time.Minute,
		position("DD0002", "100000", "4400.00"),
		position("DD0001", "100010", "4400.10"),
		position("DD0001", "100000", "4400.00"),
		position("DD0001", "100000", "4400.00"), // heard by a second receiver
		position("DD0001", "101011", "4401.00"),
		"RX>OGNSDR,TCPIP*,qAC,S:/100000h4400.00NI00600.00E&/A=000100\n")
	assert.Equal(t, `address,start,end,points
DD0001,10:00:00,10:00:10,2
DD0001,10:10:11,10:10:11,1
DD0002,10:00:00,10:00:00,1
`, summary(t, tracks))
}

func TestFirstDateAppliesToEarlierPositions(t *testing.T) {
	tracks := gather(t, time.Hour,
		position("DD0001", "235950", "4400.00"),
		"2024-05-02T00:00:11Z "+position("DD0001", "000010", "4400.10"))
	assert.Contains(t, summary(t, tracks), "2024-05-01T23:59:50Z,2024-05-02T00:00:10Z,2")
}

func TestTrackFeature(t *testing.T) {
	tracks := gather(t, time.Hour, position("DD0001", "100000", "4430.00"))
	var feature record.Feature
	require.True(t, tracks[0].Feature(&feature))
	fix := feature.Lines[0].Vertices[0]
	assert.Equal(t, geo.Point{Lat: 44.5, Lon: 6}, fix.Point)
	assert.InDelta(t, 1000, fix.ElevationM.V, 0.1)
	assert.Zero(t, fix.Time, "a log with no date gives no times")
}

func TestIGC(t *testing.T) {
	const date = "2024-05-01T10:00:00Z "
	tracks := gather(t, time.Minute,
		date+position("DD0001", "100000", "4430.00"), position("DD0001", "103000", "4431.50"))
	require.NoError(t, CheckIGC(tracks))
	var text strings.Builder
	view := output.View[Track]{
		Layouts: map[output.Format]output.Layout[*Track]{output.IGC: IGCLayout()},
	}
	w, err := output.NewWriter(&text, view, output.Options{Format: output.IGC})
	require.NoError(t, err)
	for i := range tracks {
		require.NoError(t, w.Write(&tracks[i]))
	}
	require.NoError(t, w.Close())
	assert.Equal(t, 1, strings.Count(text.String(), "HFDTE010524\r\n"))
	assert.Contains(t, text.String(),
		"B1000004430000N00600000EA0000001000\r\nB1030004431500N00600000EA0000001000\r\n")

	two := gather(t, time.Minute,
		date+position("DD0001", "100000", "4430.00"), position("DD0002", "100000", "4430.00"))
	require.ErrorContains(t, CheckIGC(two), "one aircraft")
	undated := gather(t, time.Minute, position("DD0001", "100000", "4430.00"))
	require.ErrorContains(t, CheckIGC(undated), "--date")
	require.Error(t, CheckIGC(nil))
}
