package report

// Reason is why a change was made.
type Reason uint8

// The reasons, in the order of the summary.
const (
	// These affect safety.
	ApproachUnsurveyed Reason = iota
	ApproachRejected
	ApproachIncomplete
	ReplacedDistant
	ApproachLost
	RunwayLost
	FrequencyLost
	SectionLost
	ValueLost
	ClosedElsewhere
	NearDuplicate
	Conflict
	ClosedPointKept
	EditHidesChange
	OldPointKept
	OldPointClosed
	SuspectFrequency
	FrequencyOutOfBand
	ElevationMissing
	NoDesignation
	BadValue

	// These say how the lists were combined, and what was left out on purpose.
	JoinedByPosition
	JoinedByName
	JoinedByCode
	Replaced
	ListReplaced
	ExtraRow
	PointReplaced
	OldPointRenamed
	AddedPointKept
	EditedPointKept
	DuplicateWaypointIdent
	ClosedAirport
	ClosedRunway
	ApproachNotSelected
	NoSuchAirport
	KeptWithoutCountry

	// These are routine corrections, which share one line of the summary.
	ElevationFromRunway
	ZeroFrequency
	BeaconInKilohertz
	ShortChannelName
	NearestDesignation
	ThresholdMoved

	// These are cosmetic, and share another line.
	IdentFromCode
	IdentShortened
	IdentGenerated
	IdentUppercased
	KindUnknown
	Truncated
	Abbreviated
	Transliterated
	Wrapped
	PictureConverted
	NumReasons
)

// The first reason of each group but the first.
const (
	firstOrdinary = JoinedByPosition
	firstRoutine  = ElevationFromRunway
	firstCosmetic = IdentFromCode
)

// phrase is a reason's text in the singular and the plural. The singular is
// also a value in the report file, so it must not change.
type phrase struct{ one, many string }

var phrases = [NumReasons]phrase{
	ApproachUnsurveyed: {
		one:  "runway with unsurveyed approach data",
		many: "runways with unsurveyed approach data",
	},
	ApproachNotSelected: {
		one:  "runway whose approach data was left out by --approaches",
		many: "runways whose approach data was left out by --approaches",
	},
	SuspectFrequency: {
		one:  "suspect frequency written as listed",
		many: "suspect frequencies written as listed",
	},
	ClosedPointKept: {
		one:  "point of yours at a closed airport was kept",
		many: "points of yours at closed airports were kept",
	},
	EditHidesChange: {
		one:  "edited point was kept in place of a newer version in the lists",
		many: "edited points were kept in place of newer versions in the lists",
	},
	AddedPointKept:  {one: "point that is only on the card was kept", many: "points that are only on the card were kept"},
	EditedPointKept: {one: "edited point was kept", many: "edited points were kept"},
	OldPointKept: {
		one:  "point that is only in the old waypoint file was kept",
		many: "points that are only in the old waypoint file were kept",
	},
	OldPointClosed: {
		one:  "old waypoint of a closed airport dropped",
		many: "old waypoints of closed airports dropped",
	},
	OldPointRenamed: {
		one:  "old waypoint dropped because its airport has a new ident",
		many: "old waypoints dropped because their airports have new idents",
	},
	ApproachRejected: {
		one:  "doubtful approach data left out",
		many: "runways whose implausible approach data was left out",
	},
	ApproachIncomplete: {
		one:  "incomplete approach data left out",
		many: "runways whose incomplete approach data was left out",
	},
	ReplacedDistant: {
		one:  "airport replaced by one over 5 km away",
		many: "airports replaced by ones over 5 km away",
	},
	ApproachLost: {
		one:  "runway's approach data lost to a replacement",
		many: "runways whose approach data was lost to a replacement",
	},
	RunwayLost: {
		one:  "runway lost to a replacement",
		many: "runways lost to a replacement",
	},
	FrequencyLost: {
		one:  "frequency lost to a replacement",
		many: "frequencies lost to a replacement",
	},
	SectionLost: {
		one:  "section lost to a replacement",
		many: "sections lost to a replacement",
	},
	ValueLost: {
		one:  "ident, name or elevation lost to a replacement",
		many: "idents, names or elevations lost to a replacement",
	},
	ClosedElsewhere: {
		one:  "airport that another list calls closed",
		many: "airports that another list calls closed",
	},
	NearDuplicate: {
		one:  "airport kept beside one with another ICAO code",
		many: "airports within 500 m of another with a different ICAO code",
	},
	Conflict: {
		one:  "value on which two lists disagree",
		many: "values on which two lists disagree",
	},
	ElevationMissing: {
		one:  "missing elevation written as 0",
		many: "missing elevations written as 0",
	},
	ElevationFromRunway: {
		one:  "missing elevation taken from a runway end",
		many: "missing elevations taken from a runway end",
	},
	FrequencyOutOfBand: {
		one:  "frequency that no radio tunes left out",
		many: "frequencies that no radio tunes left out",
	},
	ZeroFrequency: {one: "frequency of 0 left out", many: "frequencies of 0 left out"},
	BeaconInKilohertz: {
		one:  "beacon's frequency read as kHz",
		many: "beacons' frequencies read as kHz",
	},
	ShortChannelName: {
		one:  "old short frequency written in full",
		many: "old short frequencies written in full",
	},
	NearestDesignation: {
		one:  "runway given the nearest designation that the format has",
		many: "runways given the nearest designation that the format has",
	},
	NoDesignation: {
		one:  "runway with no usable designation left out",
		many: "runways with no usable designation left out",
	},
	ThresholdMoved: {
		one:  "threshold moved by its displacement",
		many: "thresholds moved by their displacement",
	},
	BadValue: {one: "unusable value left out", many: "unusable values left out"},
	JoinedByPosition: {
		one:  "airport joined by place alone",
		many: "airports joined by place alone",
	},
	JoinedByName: {
		one:  "airport joined by name and place",
		many: "airports joined by name and place",
	},
	JoinedByCode: {
		one:  "airport joined by code and place",
		many: "airports joined by code and place",
	},
	Replaced: {
		one:  "airport replaced by a later file",
		many: "airports replaced by a later file",
	},
	ListReplaced: {
		one:  "runways, frequencies or sections replaced by a later file",
		many: "lists of runways, frequencies or sections replaced by a later file",
	},
	ExtraRow: {
		one:  "further row of one field made a waypoint",
		many: "extra SeeYou rows for an airfield written as waypoints",
	},
	PointReplaced: {
		one:  "waypoint replaced by a later file",
		many: "waypoints replaced by a later file",
	},
	DuplicateWaypointIdent: {
		one:  "waypoint kept though another place has its ident",
		many: "waypoints kept though other places have their idents",
	},
	PictureConverted: {
		one:  "picture turned into a BMP of 256 colours",
		many: "pictures turned into BMPs of 256 colours",
	},
	ClosedAirport: {one: "closed airport left out", many: "closed airports left out"},
	ClosedRunway:  {one: "closed runway left out", many: "closed runways left out"},
	NoSuchAirport: {
		one:  "runway or frequency of an airport in no list left out",
		many: "runways or frequencies left out because no list has their airport",
	},
	KeptWithoutCountry: {
		one:  "airport with no country kept in spite of --country",
		many: "airports with no country kept in spite of --country",
	},
	IdentFromCode: {
		one:  "ident replaced by the ICAO, GPS or local code",
		many: "idents replaced by the ICAO, GPS or local code",
	},
	IdentShortened: {one: "ident shortened", many: "idents shortened"},
	IdentGenerated: {one: "ident made up", many: "idents made up"},
	IdentUppercased: {
		one:  "ident raised to upper case",
		many: "idents raised to upper case",
	},
	KindUnknown: {
		one:  "kind that the format lacks written as unspecified",
		many: "kinds that the format lacks written as unspecified",
	},
	Truncated:   {one: "text cut to fit", many: "texts cut to fit"},
	Abbreviated: {one: "text abbreviated to fit", many: "texts abbreviated to fit"},
	Transliterated: {
		one:  "text transliterated to ASCII",
		many: "texts transliterated to ASCII",
	},
	Wrapped: {
		one:  "text wrapped at 40 characters",
		many: "texts wrapped at 40 characters",
	},
}

func (r Reason) String() string { return phrases[r].one }

// examples returns how many idents the summary shows for the reason.
func (r Reason) examples() int {
	switch {
	case r >= ClosedPointKept && r <= OldPointClosed, r >= AddedPointKept && r <= DuplicateWaypointIdent:
		return 20
	case r.IsMergeReason(), r == OldPointRenamed, r == PointReplaced, r == SuspectFrequency:
		return 3
	}
	return 0
}

// IsMergeReason reports whether the change results from merging two lists.
func (r Reason) IsMergeReason() bool {
	isLossOrConflict := r >= ReplacedDistant && r <= Conflict
	isJoin := r >= JoinedByPosition && r <= ExtraRow
	return isLossOrConflict || isJoin
}
