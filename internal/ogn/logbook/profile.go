package logbook

import "avtool/internal/ogn"

// flightProfile describes how a type of aircraft moves. Speeds are ground
// speeds.
type flightProfile struct {
	// Below slowKt it may be on the ground. From flyingKt upwards it may be
	// taking off.
	slowKt, flyingKt float32
	// stillFor is how many seconds it must be stationary to count as landed,
	// where the ground elevation is unknown. An aeroplane cannot be stationary
	// in the air, but a glider in wave can.
	stillFor int64
	// hovers is set if it is often stationary just above the ground, and may
	// take off downhill.
	hovers    bool
	hasEngine bool
}

var (
	gliding  = flightProfile{slowKt: 22, flyingKt: 25, stillFor: 60}
	powered  = flightProfile{slowKt: 28, flyingKt: 30, hasEngine: true}
	jet      = flightProfile{slowKt: 60, flyingKt: 80, hasEngine: true}
	soaring  = flightProfile{slowKt: 4, flyingKt: 4, stillFor: 300, hovers: true}
	hovering = flightProfile{slowKt: 4, flyingKt: 4, stillFor: 180, hovers: true, hasEngine: true}
)

func profileOf(t ogn.AircraftType) *flightProfile {
	switch t {
	case ogn.TowPlane, ogn.DropPlane, ogn.Powered:
		return &powered
	case ogn.Jet:
		return &jet
	case ogn.Paraglider, ogn.HangGlider, ogn.Parachute, ogn.Balloon:
		return &soaring
	case ogn.Helicopter, ogn.UAV, ogn.Airship:
		return &hovering
	}
	return &gliding
}

// Heights, in feet.
const (
	// airborneFt is a change of height that no ground movement causes.
	airborneFt = 165
	// nearGroundFt allows for an airfield's slope, and for altitude error.
	nearGroundFt = 330
	// steadyFt is the altitude drift of a stationary aircraft.
	steadyFt = 50
	// Few airfields are highestRiseFt above the take-off point, or above the
	// two elevations that follow. A glider that is stationary up there is in
	// wave.
	highestRiseFt         = 3000
	highestGlidingFieldFt = 7500
	highestFieldFt        = 11_000
)

// Times, in seconds.
const (
	// An end is timed only if its ground and air fixes are at most maxStep
	// apart.
	maxStep = 120
	// maxRoll is the longest time from the start of the roll to airborneFt.
	maxRoll = 180
	// rollOut is how long an aircraft must be slow on a known field to have landed.
	rollOut        = 10
	minReportedGap = 300
	// landingTimeout is the silence after which a stop is a landing, and a low aircraft is taken to be down.
	landingTimeout = 180
	// An aircraft whose take-off was not seen is forgotten after forgetAfter.
	// Others may fly out of range for hours, especially gliders.
	forgetAfter    = 30 * 60
	poweredTimeout = 60 * 60
	soaringTimeout = 6 * 60 * 60
)
