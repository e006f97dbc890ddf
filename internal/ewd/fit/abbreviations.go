package fit

import "strings"

// genericWords say what kind of place a name belongs to, but not which one. They
// are listed as they appear after abbreviation.
var genericWords = strings.Fields(`Arpt Afld AD Strip Fld Heli Helistop Intl Rgnl Muni Natl Ldg Seapl
Air Base Airbase Airpark Airstrip Gliderport Flightpark Altiport Flugplatz Flughafen`)

// Standard chart abbreviations for the words that make names, frequency types
// and surfaces too long.
var (
	nameWords = map[string]string{
		"INTERNATIONAL": "Intl", "INTERNACIONAL": "Intl", "REGIONAL": "Rgnl",
		"MUNICIPAL": "Muni", "NATIONAL": "Natl", "AIRPORT": "Arpt", "AEROPORTO": "Arpt",
		"AEROPUERTO": "Arpt", "AEROPORT": "Arpt", "AIRFIELD": "Afld", "AERODROME": "AD",
		"AERODROMO": "AD", "AIRSTRIP": "Strip", "FIELD": "Fld", "LANDING": "Ldg",
		"HELIPORT": "Heli", "HELIPAD": "Heli", "HELIPUERTO": "Heli", "HELIPONTO": "Heli",
		"HELICOPTER": "Heli", "SEAPLANE": "Seapl", "ULTRALIGHT": "UL", "HOSPITAL": "Hosp",
		"MEDICAL": "Med", "EMERGENCY": "Emerg", "CENTER": "Ctr", "CENTRE": "Ctr",
		"COUNTY": "Co", "MEMORIAL": "Meml", "GENERAL": "Gen", "EXECUTIVE": "Exec",
		"UNIVERSITY": "Univ", "COMMUNITY": "Cmty", "DEPARTMENT": "Dept", "BUILDING": "Bldg",
		"STATION": "Stn", "METROPOLITAN": "Metro", "MOUNTAIN": "Mtn", "ISLAND": "Is",
		"SAINT": "St", "FAZENDA": "Faz",
	}
	serviceWords = map[string]string{
		"TOWER": "TWR", "GROUND": "GND", "APPROACH": "APP", "DEPARTURE": "DEP",
		"DEPARTURES": "DEP", "ARRIVAL": "ARR", "RADIO": "RDO", "RADAR": "RAD",
		"UNICOM": "UNIC", "MULTICOM": "MULT", "DELIVERY": "DEL", "CLEARANCE": "CLD",
		"CENTER": "CNTR", "CENTRE": "CNTR", "CONTROL": "CTL", "INFORMATION": "INFO",
		"APRON": "APRN", "DIRECTOR": "DIR", "EMERGENCY": "EMRG", "EMERG": "EMRG",
		"VOLMET": "VMET", "ADVISORY": "ADV", "TRAFFIC": "TFC", "WEATHER": "WX",
		"OPERATIONS": "OPS",
	}
	surfaceWords = map[string]string{
		"ASPHALT": "ASP", "ASPH": "ASP", "CONCRETE": "CON", "CONC": "CON", "BITUMEN": "BIT",
		"GRAVEL": "GVL", "GRVL": "GVL", "GRASS": "GRS", "GRASSED": "GRS", "TURF": "TRF",
		"DIRT": "DRT", "TREATED": "TRT", "TRTD": "TRT", "SAND": "SAN", "CLAY": "CLA",
		"SNOW": "SNO", "WATER": "WTR", "EARTH": "GRE", "CRUSHED": "CR", "COMPACTED": "CMP",
	}
)
