package logbook_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/aprs"
	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/ogn/logbook"
	"avtool/internal/quantity"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

// leg is some seconds of steady motion to the north.
type leg struct {
	seconds, knots, fpm int
	// words follow the id. If they are "unheard", the leg sends nothing.
	words string
}

const (
	glider, tug, paraglider = "06", "0A", "1E"
	unheard                 = "unheard"
)

var (
	stand   = leg{seconds: 60}
	roll    = leg{seconds: 6, knots: 40}
	winch   = leg{seconds: 40, knots: 55, fpm: 2400}
	climb   = leg{seconds: 160, knots: 60, fpm: 600}
	descend = leg{seconds: 160, knots: 50, fpm: -600}
	circuit = []leg{stand, roll, winch, descend, stand} // from 10:01:02 to 10:04:28
)

// lines returns a beacon for every two seconds from 10:00:00, for an aircraft
// that starts the given metres north of 48N 11E, at 1000 ft.
func lines(id string, metres float64, legs ...leg) (log []string) {
	second, feet := 10*3600, 1000.0
	for _, l := range legs {
		for range l.seconds {
			second++
			metres += quantity.Knots.To(quantity.MetresPerSecond, float64(l.knots))
			feet += float64(l.fpm) / 60
			if second%2 != 0 || l.words == unheard {
				continue
			}
			at := aprs.PositionOf(geo.Point{Lat: 48, Lon: 11}.Destination(0, metres))
			log = append(log, fmt.Sprintf("FLR%s>OGFLR:/%sh%s%03d/%03d/A=%06.0f %s id%s %s",
				id[2:], strings.ReplaceAll(quantity.Clock(second).String(), ":", ""),
				at.Append(nil, aprs.Symbol{'/', '\''}, 0), 360*min(1, l.knots), l.knots, feet,
				at.AppendDAO(nil), id, l.words))
		}
	}
	return log
}

func byTime(a, b string) int { return strings.Compare(a[17:23], b[17:23]) }

// read passes a log to a detector, without closing it.
func read(t *testing.T, detector *logbook.FlightDetector, log []string) {
	t.Helper()
	feed := ogn.Feed{Yield: detector.Add}
	problems := testenv.NewLog()
	require.NoError(t, feed.Read(problems.Input(strings.Join(log, "\n"))))
	require.Empty(t, problems.Lines)
}

// flights returns "takeoff,launch,tow_address,landing" for each flight.
func flights(t *testing.T, logs ...[]string) []string {
	t.Helper()
	return flightFields(t, "takeoff,launch,tow_address,landing", logs...)
}

func flightFields(t *testing.T, names string, logs ...[]string) (rows []string) {
	t.Helper()
	fields, err := logbook.Fields(ogn.Aviation).Select(strings.Split(names, ","))
	require.NoError(t, err)
	detector := &logbook.FlightDetector{Yield: func(f *logbook.Flight) error {
		rows = append(rows, strings.Fields(testenv.Write(t, fields, output.CSV, *f))[1])
		return nil
	}}
	log := logs[0]
	if len(logs) > 1 {
		log = slices.SortedStableFunc(slices.Values(slices.Concat(logs...)), byTime)
	}
	read(t, detector, log)
	require.NoError(t, detector.Close())
	slices.Sort(rows)
	return rows
}

func TestOneAircraft(t *testing.T) {
	for name, c := range map[string]struct {
		kind string
		legs []leg
		want []string
	}{
		"a winch launch": {glider, circuit, []string{"10:01:02,winch,,10:04:28"}},
		"an aeroplane":   {tug, []leg{stand, roll, climb, descend, stand}, []string{"10:01:02,self,,10:06:28"}},
		"a tug that is not heard": {
			glider, []leg{stand, roll, climb, descend, stand}, []string{"10:01:02,,,10:06:28"},
		},
		"parked": {glider, []leg{stand, {seconds: 2, fpm: 12000}, stand, stand}, nil},
		"a settling GPS": {
			glider, []leg{stand, {20, 53, 7404, "gps28x37"}, {20, 0, -7404, "gps28x37"}, stand}, nil,
		},
		"behind a car":    {glider, []leg{stand, {seconds: 90, knots: 35}, stand}, nil},
		"only in the air": {glider, []leg{climb, {seconds: 120, fpm: 400}, descend}, nil},
		"standing in wave": {
			glider, []leg{stand, roll, winch, {seconds: 900}, descend, stand}, []string{"10:01:02,winch,,10:19:28"},
		},
		"the log ends in wave": {glider, []leg{stand, roll, winch, {seconds: 900}}, []string{"10:01:02,winch,,"}},
		"a paraglider in wind": {
			paraglider,
			[]leg{stand, {60, 10, 400, ""}, {seconds: 600}, {120, 15, -600, ""}, stand},
			[]string{"10:01:02,,,10:14:02"},
		},
		"a noisy first fix":        {glider, []leg{{2, 2, -600, "-300fpm"}, stand, stand}, nil},
		"first heard behind a car": {glider, []leg{{30, 35, 0, ""}, stand, stand}, nil},
		"lost in wave": {
			glider, []leg{stand, roll, winch, climb, climb, descend, {seconds: 50}}, []string{"10:01:02,winch,,"},
		},
		"only the landing": {glider, []leg{descend, stand}, []string{",,,10:02:42"}},
		"down unheard": {
			glider, []leg{stand, roll, winch, {400, 10, -240, unheard}, stand}, []string{"10:01:02,winch,,"},
		},
		"out of range for an hour": {
			glider,
			[]leg{stand, roll, winch, {3600, 40, 0, unheard}, descend, stand, stand},
			[]string{"10:01:02,winch,,11:04:28"},
		},
		"switched off at once": {
			glider, []leg{stand, roll, winch, descend, {seconds: 2}}, []string{"10:01:02,winch,,10:04:28"},
		},
	} {
		assert.Equal(t, c.want, flights(t, lines(c.kind+"DD0001", 0, c.legs...)), name)
	}
}

func TestAnAerotowNamesItsTug(t *testing.T) {
	legs := []leg{stand, roll, climb, descend, stand}
	for _, kind := range []string{tug, glider} {
		assert.Equal(t, []string{"10:01:02,aerotow,DD0002,10:06:28", "10:01:02,self,,10:06:28"},
			flights(t, lines(glider+"DD0001", 0, legs...), lines(kind+"DD0002", 60, legs...)))
	}
	assert.Equal(
		t,
		[]string{"10:01:02,,,10:06:28", "10:01:02,self,,10:06:28"},
		flights(t, lines(glider+"DD0001", 0, legs...), lines(tug+"DD0002", 5000, legs...)),
		"at another field",
	)
}

func TestReleaseHeightIsGivenOnlyIfItWasHeard(t *testing.T) {
	const fields = "address,launch,release_height_ft"
	silently := func(l leg) leg { return leg{l.seconds, l.knots, l.fpm, unheard} }
	half, turnAway := leg{80, 60, 600, ""}, leg{80, 110, -1200, ""}
	towed := lines(glider+"DD0001", 0, stand, roll, climb, descend, stand)
	assert.Equal(t, "DD0001,aerotow,1600",
		flightFields(t, fields, towed, lines(tug+"DD0002", 60, stand, roll, climb, turnAway, stand))[0])
	assert.Equal(t, "DD0001,aerotow,",
		flightFields(t, fields, towed, lines(tug+"DD0002", 60, stand, roll, half, silently(half), turnAway, stand))[0])

	halfWinch := leg{20, 55, 2400, ""}
	assert.Equal(t, []string{"DD0001,winch,"}, flightFields(t, fields,
		lines(glider+"DD0001", 0, stand, roll, halfWinch, silently(halfWinch), silently(leg{40, 50, -600, ""}), leg{120, 50, -600, ""}, stand)))
}

func TestTotalsCountTheFlightsToCheck(t *testing.T) {
	half, turnAway := leg{80, 60, 600, ""}, leg{80, 110, -1200, ""}
	landing := []leg{{4, 45, 0, ""}, {4, 35, 0, ""}, {4, 25, 0, ""}, {4, 12, 0, ""}, stand, stand}
	towed := lines(glider+"DD0001", 0, append([]leg{stand, roll, climb, descend}, landing...)...)
	for name, c := range map[string]struct {
		tug  []leg
		want int
	}{
		"a tow that was heard": {append([]leg{stand, roll, climb, turnAway}, landing...), 0},
		"an unheard release":   {append([]leg{stand, roll, half, {80, 60, 600, unheard}, turnAway}, landing...), 1},
		"an unheard tug":       {nil, 1},
	} {
		var totals logbook.Totals
		detector := &logbook.FlightDetector{Yield: func(f *logbook.Flight) error {
			totals.Add(f)
			return nil
		}}
		log := slices.Concat(towed, lines(tug+"DD0002", 60, c.tug...))
		read(t, detector, slices.SortedStableFunc(slices.Values(log), byTime))
		require.NoError(t, detector.Close())
		toCheck := 0
		for _, total := range totals.All() {
			toCheck += total.ToCheck
		}
		assert.Equal(t, c.want, toCheck, name)
	}
}

func TestARopeBreakIsAnAerotow(t *testing.T) {
	slowClimb := leg{30, 60, 240, ""}
	assert.Equal(t, "DD0001,aerotow,DD0002", flightFields(t, "address,launch,tow_address",
		lines(glider+"DD0001", 0, stand, roll, slowClimb, leg{24, 45, -300, ""}, leg{4, 20, 0, ""}, stand),
		lines(tug+"DD0002", 60, stand, roll, slowClimb, climb, descend, stand))[0])
}

func TestAWinchLaunchAfterASilenceIsANewFlight(t *testing.T) {
	slowly := leg{100, 25, -600, ""}
	turnaround := []leg{{60, 0, -600, unheard}, {60, 0, 0, unheard}, {10, 25, 2400, unheard}}
	assert.Equal(t, []string{"DD0001,winch", "DD0001,winch"}, flightFields(t, "address,launch", lines(glider+"DD0001", 0,
		slices.Concat([]leg{stand, roll, winch, slowly}, turnaround, []leg{{30, 55, 2400, "+2400fpm"}, descend, stand})...)))
}

func TestLateDuplicatesAreIgnored(t *testing.T) {
	log := lines(glider+"DD0001", 0, circuit...)
	var shuffled []string
	for i := range log {
		shuffled = append(shuffled, log[min(i^3, len(log)-1)], log[max(0, i-40)])
	}
	assert.Equal(t, flights(t, log), flights(t, shuffled))
}

func TestFlightIsYieldedOnLandingWithItsAirfield(t *testing.T) {
	var got []logbook.Flight
	detector := &logbook.FlightDetector{
		Airfields: logbook.NewAirfields([]logbook.Airfield{
			{Ident: "NORTH", Point: geo.Point{Lat: 48.05, Lon: 11}, ElevationFt: 1010},
			{Ident: "SOUTH", Point: geo.Point{Lat: 48, Lon: 11}, ElevationFt: 990},
			{Ident: "PAD", Point: geo.Point{Lat: 48, Lon: 11}, ElevationFt: 990, IsHeliport: true},
		}),
		Yield: func(f *logbook.Flight) error {
			got = append(got, *f)
			return nil
		},
	}
	read(t, detector, lines(glider+"DD0001", 0, circuit...))
	assert.JSONEq(
		t,
		`{"source":"FLRDD0001","address":"DD0001","address_type":"flarm","aircraft_type":"glider",
"takeoff":"10:01:02","takeoff_field":"SOUTH","takeoff_course_deg":360,"launch":"winch",
"landing":"10:04:28","landing_field":"NORTH","landing_course_deg":360,
"duration_min":3,"max_altitude_ft":2600,"max_height_ft":1610,"release_height_ft":1610,"landings":1}`,
		testenv.Write(t, logbook.Fields(ogn.Aviation), output.JSONLines, got...),
	)
}

func FuzzLogbook(f *testing.F) {
	f.Add([]byte{0, 0, 128, 9, 40, 128, 9, 50, 250, 9, 50, 6, 9, 0, 128, 9, 0, 128})
	f.Fuzz(func(t *testing.T, steps []byte) {
		var legs []leg
		for step := range slices.Chunk(steps[:min(len(steps), 90)/3*3], 3) {
			legs = append(legs,
				leg{seconds: 2 + int(step[0]), knots: int(step[1]), fpm: int(step[2]) - 128})
			legs[len(legs)-1].fpm *= 5
		}
		for _, kind := range []string{glider, tug, paraglider} {
			for _, row := range flights(t, lines(kind+"DD0001", 0, legs...)) {
				cells := strings.Split(row, ",")
				require.True(t, cells[3] == "" || cells[0] < cells[3], row)
			}
		}
	})
}
