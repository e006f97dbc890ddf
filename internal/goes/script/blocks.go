package script

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/quantity"
)

// Block is one sensor's part of a self-describing body. The newest value comes
// first:
//
//	:HG 10 #15 10.56 10.55 M 10.52
//	:BL 13.18
type Block struct {
	Label               string
	AgeMin, IntervalMin int
	IsTimed             bool   // the block states an interval
	Unit                string // the unit that follows a single value
	Samples             []Sample
	// FollowsDamage is set if an earlier block may have been lost.
	FollowsDamage bool
}

var (
	timedStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:([^\s#$]*)\s+)?(\d{1,5})\s*#\s*(\d{1,5})(?:[\s+\-M/]|$)`)
	})
	loneValue = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(
			`^([A-Za-z][^\s#$]*)\s+(?:(\d{1,5})\s+)?([-+]?[\d.$]+(?:[eE][-+]?\d+)?|M|/+)([A-Za-z%]{0,3})\s*$`)
	})
)

// Blocks splits a self-describing body into blocks, and returns a warning for
// each damaged one. A block without numbers, such as a station name, has no
// samples.
func Blocks(text string, isTruncated bool) (blocks []Block, warnings []error) {
	pieces := strings.Split(text, ":")
	isTimed := slices.ContainsFunc(pieces[1:], timedStart().MatchString)
	at := len(pieces[0]) + 1
	if isTimed && strings.Contains(pieces[0], parityError) && strings.Contains(pieces[0], "#") {
		warnings = append(warnings, diag.Errorf("", "skipped the first block, which is damaged"))
	}
	for i, piece := range pieces[1:] {
		// In a body without timed blocks, such as "BV:12.4 Channel:1", a label
		// may precede its colon. Require white space before the colon.
		standsApart := strings.TrimRight(pieces[i], whiteSpace) != pieces[i] || at == 1
		block, err := readBlock(piece)
		for s := range block.Samples {
			sample := &block.Samples[s]
			sample.From += at
			sample.To += at
			if isTruncated && sample.To == len(text) {
				sample.Quality = Truncated
			}
		}
		block.FollowsDamage = len(warnings) > 0
		isLoneValue := standsApart && block.Samples != nil
		if isTimed || isLoneValue {
			blocks = append(blocks, block)
		}
		if isTimed && err != nil {
			warnings = append(warnings, err)
		}
		at += len(piece) + 1
	}
	return blocks, warnings
}

func readBlock(text string) (b Block, err error) {
	if parts := timedStart().FindStringSubmatchIndex(text); parts != nil {
		b.IsTimed = true
		b.Label = text[max(0, parts[2]):max(0, parts[3])]
		b.AgeMin, _ = quantity.ParseDigits(text[parts[4]:parts[5]])
		b.IntervalMin, _ = quantity.ParseDigits(text[parts[6]:parts[7]])
		b.Samples, err = readValues(text, parts[7])
		return b, diag.InField(b.Label, err)
	}
	b.Label = text[:strings.IndexAny(text+" ", whiteSpace)]
	parts := loneValue().FindStringSubmatchIndex(text)
	switch {
	case parts != nil && !strings.EqualFold(b.Label, "NAME") && !strings.EqualFold(b.Label, "ID"):
		b.AgeMin, _ = quantity.ParseDigits(text[max(0, parts[4]):max(0, parts[5])])
		b.Unit = text[parts[8]:parts[9]]
		b.Samples = []Sample{sampleOf(text, parts[6], parts[7])}
	case strings.ContainsAny(text, "#$"):
		return b, diag.Errorf("", "skipped the damaged block %s", diag.Quote(":"+text))
	}
	return b, nil
}

func sampleOf(text string, from, to int) Sample {
	s := Sample{From: from, To: to}
	s.Value, s.Quality = readASCII(text[from:to])
	return s
}

// readValues parses a block's values. It stops where damage may have replaced a
// space or a colon.
func readValues(text string, at int) (samples []Sample, err error) {
	for {
		at = len(text) - len(strings.TrimLeft(text[at:], whiteSpace))
		if at == len(text) {
			break
		}
		end := at + valueSize(text[at:])
		for end < len(text) && strings.IndexByte(whiteSpace+"+-/M", text[end]) < 0 {
			end++
		}
		samples = append(samples, sampleOf(text, at, end))
		at = end
	}
	last := findMergedSample(samples)
	if last < 0 {
		last = slices.IndexFunc(samples,
			func(s Sample) bool { return s.Quality == Damaged && strings.Contains(text[s.From:], "#") })
	}
	if last >= 0 {
		return samples[:last+1], errUncertainTimes(text, samples[last])
	}
	return samples, nil
}
