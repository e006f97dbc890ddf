// Countries generates the table of country names that internal/geo embeds. The
// names come from Unicode's CLDR, through golang.org/x/text.
package main

import (
	"log"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

var dictionaries = []*display.Dictionary{
	display.English, display.Czech, display.Danish, display.Dutch, display.French, display.German,
	display.Italian, display.Norwegian, display.Polish, display.Portuguese, display.Spanish,
	display.Swedish,
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: countries FILE")
	}
	var lines []string
	for _, region := range language.Supported.Regions() {
		isCurrent := region.IsCountry() && region.Canonicalize() == region
		if isCurrent && display.English.Regions().Name(region) != "" && region.ISO3() != "ZZZ" {
			lines = append(lines, strings.Join(namesOf(region), "\t")+"\n")
		}
	}
	slices.Sort(lines)
	if err := os.WriteFile(os.Args[1], []byte(strings.Join(lines, "")), 0o666); err != nil {
		log.Fatal(err)
	}
}

func namesOf(region language.Region) []string {
	names := []string{region.String(), region.ISO3()}
	for _, dictionary := range dictionaries {
		if name := dictionary.Regions().Name(region); name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
