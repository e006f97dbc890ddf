package aprs

import "strings"

// symbolWords are the words for what each code shows in APRS 1.01, in the
// primary table and then the alternate one. Each entry starts with its code.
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

// SymbolNamed returns the first symbol whose description has the given words.
func SymbolNamed(name string) (Symbol, bool) {
	name = " " + strings.ToLower(strings.TrimSpace(name)) + " "

	for i, table := range []byte(`/\`) {
		for _, entry := range symbolWords[i] {
			if strings.Contains(" "+entry[1:]+" ", name) {
				return Symbol{table, entry[0]}, true
			}
		}
	}
	return Symbol{}, false
}
