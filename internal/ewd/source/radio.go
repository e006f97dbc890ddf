package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/ewd"
	"avtool/internal/quantity"
	"avtool/internal/table/cell"
)

// parsedFrequency is a frequency from a cell that the user typed.
type parsedFrequency struct {
	ewd.Frequency
	lacksUnit bool
}

// frequencyInText matches a number, and a unit after it.
var frequencyInText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\d+(?:[.,]\d+)?(?:\s*[km]?hz)?`)
})

// labelledFrequency is the text of a frequency and of its label.
type labelledFrequency struct{ number, label string }

// splitFrequencies returns the frequencies of a cell such as "118.500-129.275" or
// "TWR 118.1 / GND 121.9". A cell of any other form is returned as it is.
func splitFrequencies(text string) []labelledFrequency {
	const separators = " \n-–/;,&+|:=()"
	whole := []labelledFrequency{{number: text}}
	if _, isPlain := quantity.ParseFloat(text); isPlain || text == "" || cell.IsError(text) {
		return whole
	}
	numbers := frequencyInText().FindAllString(text, -1)
	gaps := frequencyInText().Split(text, -1)
	labels := gaps[1:]
	if strings.Trim(gaps[0], separators) != "" {
		labels = slices.Clone(gaps[:len(numbers)])
		if len(labels) > 0 {
			labels[len(labels)-1] += " " + gaps[len(numbers)]
		}
	}
	var all []labelledFrequency
	for i, number := range numbers {
		label := strings.Trim(labels[i], separators)
		if slices.Contains([]string{"and", "or", "und", "et"}, strings.ToLower(label)) {
			label = ""
		}
		// Neither the 78 in 113.1/78X nor the 450 in 123 450 is a frequency.
		isShort := len(label) < 3 || len(number) < 3
		isAmbiguous := len(numbers) > 1 && !strings.ContainsAny(number, ".,") && isShort
		isFormer := slices.Contains([]string{"was", "ex", "old", "formerly", "alt", "früher"},
			strings.ToLower(label))
		if isAmbiguous || isFormer || strings.ContainsAny(label, ".?") ||
			strings.Contains(strings.ToLower(label), "hz") {
			return whole
		}
		all = append(all, labelledFrequency{number: number, label: label})
	}
	if all == nil || strings.HasPrefix(text, "-") {
		return whole
	}
	return all
}

// parseFrequencies reads a cell with one frequency or several.
func parseFrequencies(text string, style quantity.Style) ([]parsedFrequency, error) {
	var all []parsedFrequency
	for _, piece := range splitFrequencies(text) {
		mhz, err := ewd.Megahertz.Parse(piece.number, style)
		if err != nil {
			return nil, err
		}
		f := parsedFrequency{Frequency: frequencyFromLabel(piece.label)}
		f.Hz = ewd.ToHertz(mhz)
		f.lacksUnit = style.Unit == nil && ewd.Megahertz.StatedUnit(piece.number) == nil
		all = append(all, f)
	}
	return all, nil
}

// frequencyFromLabel uses a short or well-known label as the frequency's type,
// and any other as its description.
func frequencyFromLabel(label string) ewd.Frequency {
	isType := len(label) <= ewd.MaxType || slices.Contains(
		[]string{"tower", "ground", "approach", "radio", "unicom", "radar", "apron"},
		strings.ToLower(label))
	if isType {
		return ewd.Frequency{Type: strings.ToUpper(label)}
	}
	return ewd.Frequency{Description: label}
}
