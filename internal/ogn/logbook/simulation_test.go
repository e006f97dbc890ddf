package logbook_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/geo"
	"avtool/internal/ogn"
	"avtool/internal/ogn/logbook"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/record/output"
	"avtool/internal/testenv"
)

// fix is the true state of a simulated aircraft.
type fix struct {
	second     int
	at         geo.Point
	feet       float64
	knots      int
	isAirborne bool
}

// simulate flies legs from 1,000 ft. It turns gently, so that a circuit ends near its start.
func simulate(turnDeg float64, legs ...leg) (track []fix) {
	now, course := fix{at: geo.Point{Lat: 48, Lon: 11}, feet: 1000}, 0.0
	for _, l := range legs {
		for range l.seconds {
			course += turnDeg * float64(min(1, l.knots))
			now.second++
			now.knots, now.feet = l.knots, now.feet+float64(l.fpm)/60
			now.isAirborne = l.fpm != 0 || l.words == aloft
			if l.knots > 0 {
				now.at = now.at.Destination(course, quantity.Knots.To(quantity.MetresPerSecond, float64(l.knots)))
			}
			track = append(track, now)
		}
	}
	return track
}

const aloft = "aloft"

func every(seconds int, track []fix) []fix {
	return slices.DeleteFunc(slices.Clone(track), func(f fix) bool { return f.second%seconds != 0 })
}

func above(feet float64, track []fix) []fix {
	return slices.DeleteFunc(slices.Clone(track), func(f fix) bool { return f.feet < feet })
}

// detect passes a track to a recording, or as a feed if the aircraft has a type.
func detect(t require.TestingT, kind ogn.AircraftType, track []fix) (found []*logbook.Flight) {
	recording := logbook.Recording{MayHaveEngine: true}
	recording.Detector.Yield = func(f *logbook.Flight) error {
		found = append(found, f)
		return nil
	}
	add, end := recording.Add, recording.Close
	if kind != 0 {
		add, end = recording.Detector.Add, recording.Detector.Close
	}
	for _, f := range track {
		b := ogn.Beacon{Time: opt.Of(quantity.Clock(f.second)), Position: record.CoordinatesOf(f.at)}
		b.Source, b.Timestamp = "Test", opt.Of(time.Unix(int64(f.second), 0))
		b.SetMeasure(ogn.Altitude, f.feet)
		b.SetMeasure(ogn.Speed, float64(f.knots))
		if kind != 0 {
			b.Tocall, b.AircraftType = "OGFLR", opt.Of(kind)
		}
		require.NoError(t, add(&b))
	}
	require.NoError(t, end())
	return found
}

func describe(t *testing.T, flights []*logbook.Flight, names string) (rows []string) {
	fields, err := logbook.Fields(ogn.Aviation).Select(strings.Split(names, ","))
	require.NoError(t, err)
	for _, f := range flights {
		rows = append(rows, strings.Split(testenv.Write(t, fields, output.CSV, *f), "\n")[1])
	}
	return rows
}

func secondOf(t require.TestingT, flight *logbook.Flight, name string) (second int, ok bool) {
	logbook.Fields(ogn.Aviation).Cells(flight, func(field, text string) {
		if field == name {
			at, err := time.Parse(time.RFC3339, text)
			require.NoError(t, err)
			second, ok = int(at.Unix()), true
		}
	})
	return second, ok
}

var (
	rollOut      = []leg{{seconds: 4, knots: 38}, {seconds: 4, knots: 24}, {seconds: 4, knots: 10}, stand, stand}
	winchCircuit = slices.Concat([]leg{stand, roll, winch, descend}, rollOut)
	cruise       = leg{seconds: 400, knots: 100, words: aloft}
	crossCountry = slices.Concat([]leg{stand, roll, climb, cruise, descend}, rollOut)
	sledRide     = []leg{stand, {240, 17, -200, ""}, {seconds: 4, knots: 7}, stand}
	ridge        = []leg{stand, {240, 14, 15, ""}, {120, 2, 0, aloft}, {240, 17, -200, ""}, {seconds: 200, knots: 3}}
)

func TestSimulatedFlights(t *testing.T) {
	hop := func(seconds int) []leg {
		return slices.Concat([]leg{stand, roll, {seconds, 55, 1980, ""}, {4 * seconds, 50, -495, ""}}, rollOut)
	}
	lap := []leg{{60, 70, 600, ""}, {120, 80, 0, aloft}, {60, 60, -600, ""}, {seconds: 12, knots: 45}}
	inWind := slices.Concat([]leg{stand, {seconds: 4, knots: 20}, {30, 20, 2400, ""}, {100, 60, -400, ""}, {80, 20, -400, ""}}, rollOut[2:])
	for name, c := range map[string]struct {
		kind             ogn.AircraftType
		track            []fix
		takeoff, landing int
		want             string // launch, the estimates, the release height and the landings
	}{
		"a paraglider":         {0, simulate(0, sledRide...), 60, 302, ",,,,1"},
		"a ridge, then a walk": {0, simulate(0, ridge...), 60, 660, ",,,,1"},
		"recorded from launch": {0, simulate(0, sledRide[1:]...), 0, 242, ",true,,,1"},
		"an aeroplane":         {0, simulate(0, crossCountry...), 60, 790, "self,,,,1"},
		"heard from the roll":  {ogn.Glider, simulate(1.7, winchCircuit[1:]...), 0, 212, "winch,,,1600,1"},
		"unheard when low":     {ogn.Glider, above(1100, simulate(1.7, winchCircuit...)), 60, 272, "winch,true,true,,1"},
		"a low cable break":    {ogn.Glider, simulate(0, hop(4)...), 60, 92, "winch,,,132,1"},
		"a higher cable break": {ogn.Glider, simulate(0, hop(10)...), 60, 122, "winch,,,330,1"},
		"a strong wind":        {ogn.Glider, simulate(0, inWind...), 62, 274, "winch,,,1200,1"},
		"touch-and-goes": {
			ogn.Powered, simulate(360.0/252, slices.Concat([]leg{stand, roll}, lap, lap, lap, rollOut)...), 60, 826, "self,,,,3",
		},
	} {
		flights := detect(t, c.kind, every(2, c.track))
		require.Equal(t, []string{c.want}, describe(t, flights, "launch,takeoff_estimated,landing_estimated,release_height_ft,landings"), name)
		takeoff, _ := secondOf(t, flights[0], "takeoff")
		landing, _ := secondOf(t, flights[0], "landing")
		assert.InDelta(t, c.takeoff, takeoff, 10, name)
		assert.InDelta(t, c.landing, landing, 10, name)
	}
}

func TestNoFlight(t *testing.T) {
	assert.Empty(t, detect(t, ogn.Powered, simulate(0, climb, cruise, descend)), "passing overhead")
	assert.Empty(t, detect(t, ogn.Glider, simulate(14, leg{200, 45, 400, ""}, leg{200, 45, -400, ""})), "circling overhead")
	assert.Empty(t, detect(t, ogn.Paraglider, simulate(0, stand, leg{300, 10, 400, ""}, stand, stand, stand)), "a cable car")
}

// spoil adds freezes, repeats and gaps to a track.
func spoil(random *rand.Rand, track []fix) []fix {
	for range 1 + random.IntN(4) {
		from := 1 + random.IntN(len(track)-1)
		to := min(len(track), from+1+random.IntN(1+random.IntN(40)))
		if random.IntN(3) == 0 && to-from < len(track)/2 {
			track = slices.Delete(track, from, to)
			continue
		}
		for i := from; i < to; i++ {
			track[i].at, track[i].feet = track[from-1].at, track[from-1].feet
			track[i].knots = track[from-1].knots * random.IntN(2)
		}
	}
	return track
}

func TestFaultsNeverGiveAnUnmarkedEndInMidAir(t *testing.T) {
	const toleranceS = 15
	complete := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 26))
		which := random.IntN(3)
		truth := simulate([]float64{1.7, 0, 0}[which], [][]leg{winchCircuit, crossCountry, sledRide}[which]...)
		kind := []ogn.AircraftType{ogn.Glider, ogn.Powered, ogn.Paraglider}[which] * ogn.AircraftType(random.IntN(2))
		isOnGroundNear := func(second int) bool {
			near := truth[max(0, second-toleranceS):min(len(truth), second+toleranceS)]
			return slices.ContainsFunc(near, func(f fix) bool { return !f.isAirborne })
		}
		flights := detect(t, kind, spoil(random, every(1+random.IntN(5), truth)))
		for _, f := range flights {
			for name, end := range map[string]opt.Value[logbook.End]{"takeoff": f.Takeoff, "landing": f.Landing} {
				if second, ok := secondOf(t, f, name); ok && !end.V.IsEstimated {
					assert.True(t, isOnGroundNear(second), "seed %d: %s at %d s", seed, name, second)
				}
			}
		}
		if len(flights) == 1 && flights[0].Takeoff.OK && flights[0].Landing.OK {
			complete++
		}
	}
	assert.Greater(t, complete, 1350, "marking or dropping every end would pass too")
}
