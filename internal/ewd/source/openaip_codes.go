package source

import (
	"avtool/internal/ewd"
	"avtool/internal/quantity"
)

// The numeric codes of openAIP's Core API, from its response schemas
// (docs.openaip.net). Each table is indexed by the code.

// openAIPClosed is the type of an airport that is closed.
const openAIPClosed = 8

var openAIPKinds = []ewd.Kind{
	0:  ewd.MediumAirport, // civil and military
	1:  ewd.Airfield,      // glider site
	2:  ewd.Airfield,
	3:  ewd.MajorAirport,
	4:  ewd.Heliport,      // military
	5:  ewd.MediumAirport, // military
	6:  ewd.UltralightField,
	7:  ewd.Heliport,
	8:  ewd.Unspecified,   // closed
	9:  ewd.MediumAirport, // IFR
	10: ewd.SeaplaneBase,
	11: ewd.Airfield, // landing strip
	12: ewd.Airfield, // agricultural strip
	13: ewd.Airfield, // altiport
}

// openAIPNavaids has the names that kindOfSymbol knows. Codes 6 to 8 are the
// Doppler variants of 3 to 5.
var openAIPNavaids = []string{
	0: "dme", 1: "tacan", 2: "ndb", 3: "vor", 4: "vor_dme", 5: "vortac", 6: "vor", 7: "vor_dme", 8: "vortac",
}

// openAIPServices has the types of frequency, in the four characters that the format allows.
var openAIPServices = []string{
	0: "APP", 1: "APRN", 2: "ARR", 3: "CNTR", 4: "CTAF", 5: "DEL", 6: "DEP", 7: "FIS", 8: "GLDR", 9: "GND",
	10: "INFO", 11: "MULT", 12: "UNIC", 13: "RAD", 14: "TWR", 15: "ATIS", 16: "RDO", 17: "MISC", 18: "AMET",
	19: "AWOS", 20: "LGTS", 21: "VMET", 22: "AFIS", 23: "ASOS", 24: "AWIS", 25: "EMRG", 26: "CLD", 27: "RCO",
	28: "GCO", 29: "FSS", 30: "CLSC", 31: "CLSB", 32: "ADV", 33: "TRSA",
}

// openAIPSurfaces has the main material of a runway. Code 22 means unknown.
var openAIPSurfaces = []string{
	0: "ASP", 1: "CON", 2: "GRASS", 3: "SAND", 4: "WATER", 5: "BIT", 6: "BRICK", 7: "MACADAM", 8: "STONE",
	9: "CORAL", 10: "CLAY", 11: "LATERITE", 12: "GRAVEL", 13: "EARTH", 14: "ICE", 15: "SNOW", 16: "MEMBRANE",
	17: "METAL", 18: "MATS", 19: "PSP", 20: "WOOD", 21: "MIX", 22: "",
}

// The units. A code means different things for a length and for a frequency.
var (
	openAIPLengthUnits    = []*quantity.Unit{0: quantity.Metres, 1: quantity.Feet}
	openAIPFrequencyUnits = []*quantity.Unit{1: quantity.Kilohertz, 2: quantity.Megahertz}
)

// openAIPOtherKeys occur in obstacles, hotspots, hang-gliding sites and model
// airfields. Their types are numbers too, but do not mean those of airports.
var openAIPOtherKeys = []string{
	"osmId", "height", "reliability", "occurrence", "category", "access", "electric", "combustion", "turbine",
}
