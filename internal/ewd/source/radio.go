package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// frequencyInText matches a number, and a unit after it.
var frequencyInText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\d+(?:[.,]\d+)?(?:\s*[km]?hz)?`)
})

// splitFrequencies returns the frequencies of a cell that holds several, as in
// "118.500-129.275" or "118.1 / 124.8". Any other cell is returned as it is.
func splitFrequencies(cell string) []string {
	if strings.Count(cell, ".")+strings.Count(cell, ",") < 2 {
		return []string{cell}
	}
	numbers := frequencyInText().FindAllString(cell, -1)
	between := frequencyInText().ReplaceAllString(cell, "")
	hasNoMark := func(number string) bool { return !strings.ContainsAny(number, ".,") }
	if strings.Trim(between, " -/;,&+|\n") != "" || slices.ContainsFunc(numbers, hasNoMark) {
		return []string{cell}
	}
	return numbers
}
