package geo

import (
	_ "embed" // for the names of the countries
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// countries has a line for each: its two letters, its three, and its names, parted by tabs.
// The module that they come from would add 2 ms to every command's start.
//
//go:generate go run ../../tools/countries countries.tsv
//go:embed countries.tsv
var countries string

// Country returns the ISO 3166 code of a country that is given by two letters, by three,
// or by its name in English or another of Europe's larger languages.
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

// countryAliases are SeeYou's domain for Britain, sport's codes, and names in daily use.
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

// nameKey makes "Côte d’Ivoire" and "Cote d'Ivoire" alike.
func nameKey(name string) string {
	name = strings.ReplaceAll(name, "&", "and")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(name))
}
