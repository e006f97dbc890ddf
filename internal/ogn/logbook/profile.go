package logbook

import "avtool/internal/ogn"

// flightProfile describes how a type of aircraft moves. Speeds are ground speeds.
type flightProfile struct {
	name string
	// An aircraft that is first heard below restKt is on the ground. One in flight may be down
	// below slowKt, and is flying again from flyingKt. It is mostly below maxKt, if that is set.
	restKt, slowKt, flyingKt, maxKt float32
	// stillFor is how many seconds it must be stationary to count as landed, where the
	// ground's elevation is unknown. An aeroplane cannot be stationary in the air, but a glider in wave can.
	stillFor int64
	// maxRoll is the most seconds from the start of the roll until it is clearly flying.
	maxRoll int64
	// highestFieldFt is above almost all its airfields.
	highestFieldFt float32
	// hovers is set if it is often stationary just above the ground, and may take off downhill.
	hovers                   bool
	hasEngine, usesHeliports bool
}

// This table holds all the differences between aircraft.
var (
	gliding     = flightProfile{name: "a glider", restKt: 12, slowKt: 22, flyingKt: 25, stillFor: 60, maxRoll: 180, highestFieldFt: 7500}
	powered     = flightProfile{name: "a powered aircraft", restKt: 20, slowKt: 28, flyingKt: 30, maxRoll: 180, highestFieldFt: 11_000, hasEngine: true}
	jet         = flightProfile{name: "a jet", restKt: 40, slowKt: 60, flyingKt: 80, maxRoll: 180, highestFieldFt: 11_000, hasEngine: true}
	paragliding = flightProfile{
		name: "a paraglider", restKt: 4, slowKt: 5, flyingKt: 8, maxKt: 50, stillFor: 150, maxRoll: 450, highestFieldFt: 11_000, hovers: true,
	}
	hangGliding = flightProfile{
		name: "a hang glider", restKt: 4, slowKt: 5, flyingKt: 8, stillFor: 150, maxRoll: 450, highestFieldFt: 11_000, hovers: true,
	}
	hovering = flightProfile{
		name: "a helicopter", restKt: 4, slowKt: 4, flyingKt: 5, stillFor: 180, maxRoll: 180, highestFieldFt: 11_000,
		hovers: true, hasEngine: true, usesHeliports: true,
	}
)

func profileOf(t ogn.AircraftType) *flightProfile {
	switch t {
	case ogn.TowPlane, ogn.DropPlane, ogn.Powered:
		return &powered
	case ogn.Jet:
		return &jet
	case ogn.Paraglider:
		return &paragliding
	case ogn.HangGlider, ogn.Parachute, ogn.Balloon:
		return &hangGliding
	case ogn.Helicopter, ogn.UAV, ogn.Airship:
		return &hovering
	}
	return &gliding
}

// atHomeM is how far a landing may be from the take-off, and still be on the same ground.
const atHomeM = 5000

// Heights, in feet.
const (
	// airborneFt is a change of height that no ground movement causes.
	airborneFt = 165
	// nearGroundFt allows for an airfield's slope, and for altitude error.
	nearGroundFt = 330
	// steadyFt is the altitude drift of a stationary aircraft.
	steadyFt = 50
	// touchFt is the error of an altitude over a few minutes.
	touchFt = 30
	// Few airfields are highestRiseFt above the take-off point. A glider that is stationary up there is in wave.
	highestRiseFt = 3000
)

// Times, in seconds.
const (
	// An end between two fixes that are observedStep apart counts as observed. Up to
	// maxStep apart, it can always be estimated.
	observedStep = 10
	maxStep      = 120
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
