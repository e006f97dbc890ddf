package geo

import (
	_ "embed" // for the names of the countries
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// countries has one tab-separated line for each country: its alpha-2 code, its
// alpha-3 code and its names. The data is generated, because importing the CLDR
// module would add 2 ms to every command's start-up.
//
//go:generate go run ../../tools/countries countries.tsv
//go:embed countries.tsv
var countries string

// Country returns the ISO 3166 alpha-2 code for a code of two or three letters,
// or for a name in English or another major European language.
func Country(text string) (code string, ok bool) {
	code = strings.ToUpper(strings.TrimSpace(text))
	if other := countryAliases[code]; other != "" {
		return other, true
	}
	if len(code) == 2 {
		return code, true
	}
	code, ok = countryNames()[nameKey(text)]
	return code, ok
}

var countryNames = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	for line := range strings.Lines(countries) {
		code, names, _ := strings.Cut(line, "\t")
		for name := range strings.SplitSeq(names, "\t") {
			codes[nameKey(name)] = code
		}
	}
	return codes
})

// countryAliases holds SeeYou's code for Britain, sporting codes and informal
// names.
var countryAliases = map[string]string{
	"UK": "GB", "GREAT BRITAIN": "GB", "BRITAIN": "GB", "ENGLAND": "GB", "SCOTLAND": "GB",
	"WALES": "GB", "NORTHERN IRELAND": "GB", "U.K.": "GB", "U.S.": "US", "U.S.A.": "US",
	"UNITED STATES OF AMERICA": "US", "HOLLAND": "NL", "THE NETHERLANDS": "NL",
	"CZECH REPUBLIC": "CZ", "TURKEY": "TR", "TÜRKIYE": "TR", "ESWATINI": "SZ", "SWAZILAND": "SZ",
	"IVORY COAST": "CI", "NORTH MACEDONIA": "MK", "MACEDONIA": "MK", "MYANMAR": "MM",
	"HONG KONG": "HK", "UAE": "AE", "DRC": "CD", "RSA": "ZA", "REPUBLIC OF SOUTH AFRICA": "ZA",
	"GER": "DE", "SUI": "CH", "NED": "NL", "DEN": "DK", "POR": "PT", "CRO": "HR", "SLO": "SI",
	"GRE": "GR", "BUL": "BG", "ZIM": "ZW", "ZAM": "ZM", "BOT": "BW",
}

// nameKey normalizes a name, so that "Côte d’Ivoire" equals "Cote d'Ivoire".
func nameKey(name string) string {
	name = strings.ReplaceAll(name, "&", "and")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(name))
}
