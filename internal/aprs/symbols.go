package aprs

import (
	"slices"
	"strings"
)

// symbolWords describes each symbol code of APRS 1.01, for the primary table
// and then the alternate table. Each entry starts with its code.
var symbolWords = [2][]string{
	{
		"!police sheriff", "#digi", "$phone", "%dx cluster", "&hf gateway", "'small aircraft",
		"(mobile satellite groundstation", ")wheelchair handicapped", "*snowmobile",
		"+red cross", ",boy scouts", "-house qth vhf", ".x", "/dot", ":fire", "<motorcycle",
		"=railroad engine", ">car", "?file server", "@hurricane future prediction",
		"Aaid station", "Bbbs", "Ccanoe", "Eeyeball", "Ffarm vehicle tractor", "Ggrid square",
		"Hhotel", "Itcp/ip", "Kschool", "Mmacaprs", "Nnts station", "Oballoon", "Ppolice",
		"Rrecreational vehicle", "Sspace shuttle", "Tsstv", "Ubus", "Vatv",
		"Wnational weather service site", "Xhelicopter", "Yyacht sail boat", "Zwinaprs",
		"[jogger human person", "\\triangle df", "]pbbs", "^large aircraft",
		"_weather station", "`dish antenna", "aambulance", "bbicycle",
		"cincident command post", "ddual garage fire department", "ehorse equestrian",
		"ffire truck", "gglider", "hhospital", "iiota island", "jjeep", "ktruck", "llaptop",
		"mmic-repeater", "nnode", "oemergency operations center", "prover puppy dog",
		"qgrid square", "rantenna repeater", "sship power boat", "ttruck stop",
		"utruck 18-wheeler", "vvan", "wwater station", "xx-aprs unix", "yyagi", "zshelter",
		";campground",
	},
	{
		"!emergency", "#digi star", "$bank atm", "&gateway diamond", "'crash site", "(cloudy",
		"*snow", "+church", ",girl scouts", "-house hf", ".unknown position", "0circle",
		"9gas station", ":hail", "<nws advisory gale flag", ">car", "?information kiosk",
		"@hurricane tropical storm", "Abox", "Bblowing snow", "Ccoastguard", "Ddrizzle",
		"Esmoke", "Ffreezing rain", "Gsnow shower", "Hhaze", "Irain shower", "Jlightning",
		"Kkenwood", "Llighthouse", "Nnavigation buoy", "Pparking", "Qearthquake",
		"Rrestaurant", "Ssatellite", "Tthunderstorm", "Usunny", "Vvortac", "Wnws site",
		"Xpharmacy", "[wall cloud", "^aircraft", "_wx station", "`rain", "aarrl ares",
		"bblowing dust sand", "ccivil defense races", "ddx spot", "esleet", "ffunnel cloud",
		"ggale flags", "hham store", "iindoor short range digi", "jwork zone",
		"mvalue signpost", "ntriangle", "osmall circle", "ppartly cloudy", "rrestrooms",
		"sship boat", "ttornado", "utruck", "vvan", "wflooding", "{fog", ";park picnic area",
	},
}

// symbolAliases are other common names for symbols, including those with an
// overlay. Each entry starts with the symbol's two characters.
var symbolAliases = []string{
	"//red dot", "/0circle", "/;portable tent", "/Lpc user", "/Rrec. vehicle", "/Xhelo",
	"/]mail postoffice", "/dfire dept", "/bbike", "/oeoc", "/spwr boat", "/=train",
	`\%power plant`, `\&igate`, `\/waypoint destination`, `\8network node`, `\=aprstt touchtone`,
	`\?info kiosk`, `\Ccoast guard`, `\Mmars`, `\Orocket`, `\Yradios`, `\ipoints of interest`,
	`\jworkzone`, `\kspecial vehicle suv`, `\xwreck obstruction`, `\yskywarn`, `\awinlink`,
	"A^autonomous", "D^drone", "E^electric aircraft", "H^hovercraft", "J^jet", "P^prop",
	"R^remotely piloted", "V^vertical takeoff", "X^experimental", "Dadstar", "Sasatern",
	"BOblimp", "MOmanned balloon", "9Amobile dtmf user", "7Aht dtmf user", "RArfid", "Chclub",
	"Fhhamfest", "Hhhardware store", "Dcdecontamination", "ADairport", "FDferry landing",
	"HDheliport heloport", "RDrail depot", "BDbus depot", "LDlight rail subway", "SDseaport",
	"E!elt epirb", "V!volcanic eruption", "MHmethane hazard", "RHradiation", "WHhazardous waste",
	"B[baby on board stroller", "S[skier", "R[runner", "H[hiker", "A'automobile crash",
	"H'hazardous incident", "P'pileup", "T'truck wreck", "A0allstar node", "E0echolink node",
	"I0irlp repeater", "S0staging area", "F;field day", "S;summits on the air", "G=gondola",
	"S=steam", "4k4x4", "Akall terrain vehicle", "Czclinic", "Ezemergency power",
	"Gzgovernment building", "Mzmorgue", "Tztriage", "6sshipwreck", "Bspleasure boat", "Cscargo",
	"Dsdiving", "Esmedical transport", "Fsfishing", "Hshigh-speed craft", "Jsjet ski",
	"Lslaw enforcement", "Osoil rig", "Pspilot boat", "Sssearch and rescue", "Tstug",
	"Ussubmarine", "Xspassenger ferry", "Yssailing", "Bubulldozer backhoe construction",
	"Pusnowplow", "Tutanker", "Awavalanche", "Mwmud slide", "/Itcpip", "/iislands",
	`\.question mark ambiguous`,
	`\Jlightening`, `\Aoverlaybox numbered box`, "S^solar powered", "B>battery", "P>hybrid",
	"T>tesla", "XHskull crossbones", "W-wind power", "G-geothermal", "N%nuclear",
	"B=trolley streetcar",
	"C=commuter", "D=diesel", "F=freight", "M=monorail", "T=terminal", "Gwgreen flood gauge",
	"Swsnow blockage", "Ehelectronics store", "O-operator",
}

// direWolfOverrides lists the words for which Dire Wolf picks a different
// symbol than findSymbol would.
var direWolfOverrides = []string{
	`/"rain`, "/#center", "/(station", "/0circle", "/Bpbbs", "/'air", "/Inetwork",
	"/_weather", "/]post", "/mrepeater", "/sboat", `\$box`, `\%power`, `\)earth`,
	`\0irlp`, `\0echolink`, `\=dtmf`, `\Arfid`, `\Ishower`, `\Mnav`, `\Wnws`,
	`\(cloud`, `\csatern`, `\ggale`, `\jsteam`, `\dsign`, `\zshelter`, `\Dprop`,
	"AAallstar", "/=rail", `\Jlight`, `\zelt`, "BEblowing", "DEdust", `\Hhazard`,
	"E-emergency power", "/;operation", "H=high", "H=speed", "P=passenger", `\k4x4`, "/'craft",
	"S[ski", "R^pilot", `\wavalanche`, `\wslide`, "/*snow", `\!emergency`, "/%x", `\wflood`,
}

// SymbolNamed returns the first symbol whose description contains the given
// words.
func SymbolNamed(name string) (Symbol, bool) {
	return findSymbol(" " + strings.ToLower(strings.TrimSpace(name)) + " ")
}

// SymbolInDireWolf returns the symbol for AB{name} in a direwolf.conf, where
// the name may be any substring of a description.
func SymbolInDireWolf(name string) (Symbol, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	for _, entry := range direWolfOverrides {
		if entry[2:] == name {
			return Symbol{entry[0], entry[1]}, true
		}
	}
	if symbol, ok := SymbolNamed(name); ok || name == "" {
		return symbol, ok
	}
	isBreak := func(r rune) bool { return strings.ContainsRune(" /,", r) }
	parts := slices.DeleteFunc(strings.FieldsFunc(name, isBreak),
		func(word string) bool { return word == "or" })
	if len(parts) == 0 {
		return Symbol{}, false
	}
	const shortestInside = 5 // A shorter part must match the start of a word.
	for i, part := range parts {
		if len(part) < shortestInside {
			parts[i] = " " + part
		}
	}
	return findSymbol(parts...)
}

// findSymbol returns the first symbol whose description contains all the parts.
func findSymbol(parts ...string) (Symbol, bool) {
	holdsAll := func(description string) bool {
		return !slices.ContainsFunc(parts,
			func(part string) bool { return !strings.Contains(" "+description+" ", part) })
	}
	for i, table := range []byte(`/\`) {
		for _, entry := range symbolWords[i] {
			if holdsAll(entry[1:]) {
				return Symbol{table, entry[0]}, true
			}
		}
	}
	for _, entry := range symbolAliases {
		if holdsAll(entry[2:]) {
			return Symbol{entry[0], entry[1]}, true
		}
	}
	return Symbol{}, false
}

// Describe returns the symbol's description, or its two characters if it has
// none.
func (s Symbol) Describe() string {
	if table := strings.IndexByte(`/\`, s[0]); table >= 0 {
		for _, entry := range symbolWords[table] {
			if entry[0] == s[1] {
				return entry[1:]
			}
		}
	}
	return string(s[:])
}
