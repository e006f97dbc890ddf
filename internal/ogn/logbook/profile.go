package logbook

import "avtool/internal/ogn"

// flightProfile are how a type of aircraft moves. Speeds are over the ground.
type flightProfile struct {
	// Below slowKt it may be on the ground, and from flyingKt on it may be leaving it.
	slowKt, flyingKt float32
	// stillFor is how many seconds it must stand still to be down, where the ground's
	// height is not known. An aeroplane cannot stand still in the air; a glider in wave can.
	stillFor int64
	// hovers is set if it often stands still close above the ground, and may leave that downwards.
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
	// airborneFt is the change of height that no tow along a runway makes.
	airborneFt = 165
	// nearGroundFt allows for a field's slope, and for a sender's idea of sea level.
	nearGroundFt = 330
	// steadyFt is how much the height of a standing aircraft wanders.
	steadyFt = 50
	// Few fields lie highestRiseFt above that of the take-off, or higher than the other two.
	// A glider that stands still up there is in wave.
	highestRiseFt         = 3000
	highestGlidingFieldFt = 7500
	highestFieldFt        = 11_000
)

// Times, in seconds.
const (
	// An end is timed only if its fixes on the ground and in the air are within longestStep.
	maxStep = 120
	// maxRoll is from the start of the roll to airborneFt.
	maxRoll = 180
	// rollOut is how long an aircraft must be slow on a known field to have landed.
	rollOut        = 10
	minReportedGap = 300
	// landingTimeout is the silence after which a stop is a landing, and a low aircraft is taken to be down.
	landingTimeout = 180
	// An aircraft that was not seen to take off is forgotten after forgetAfter. Others
	// may fly out of range for hours, the more so without an engine.
	forgetAfter    = 30 * 60
	poweredTimeout = 60 * 60
	soaringTimeout = 6 * 60 * 60
)
