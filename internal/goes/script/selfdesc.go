package script

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"avtool/internal/diag"
)

// selfDescribed is the operator AsciiSelfDesc.
type selfDescribed struct {
	sensors map[string]int // by lower-case label
	// ignoresAge is the option processMOFF=false, which dates values by their
	// sensor's schedule.
	ignoresAge bool
	// isLast is set if no operator follows.
	isLast bool
}

// leadingBlocks matches what AsciiSelfDesc consumes: any number of timed
// blocks, then at most one block with a single value.
var leadingBlocks = sync.OnceValue(func() *regexp.Regexp {
	const value = `[-+]?[\d.M/$]+(?:[eE][-+]?\d+)?`
	const timed = `\s*:[^\s:#]*\s+\d+\s*#\s*\d+(?:\s*` + value + `)+`
	const single = `\s*:[^\s:#]+\s+(?:\d+\s+)?` + value
	return regexp.MustCompile(`^(?:` + timed + `)*(?:` + single + `)?\s*`)
})

func (d *selfDescribed) run(m *interpreter) error {
	m.steps += len(m.rest())
	end := len(m.Data)
	if !d.isLast {
		end = m.at + len(leadingBlocks().FindString(m.rest()))
	}
	d.readBlocks(m, m.at, end)
	// Blocks that follow other text are read too, where OpenDCS would stop.
	d.readBlocks(m, end, len(m.Data))
	m.at = end
	return nil
}

func (d *selfDescribed) readBlocks(m *interpreter, from, to int) {
	blocks, warnings := Blocks(m.Data[from:to], m.IsTruncated && to == len(m.Data))
	m.Warnings = append(m.Warnings, warnings...)
	for _, block := range blocks {
		sensor, ok := d.sensors[strings.ToLower(block.Label)]
		if !ok {
			continue
		}
		// A single value with no age has the time of the block before it.
		if hasAge := block.IsTimed || block.AgeMin > 0; hasAge && !d.ignoresAge {
			m.setAge(block.AgeMin)
		}
		if block.IsTimed {
			m.setInterval(sensor, time.Duration(block.IntervalMin)*time.Minute)
		}
		for _, s := range block.Samples {
			s.Sensor = sensor
			s.isLabelled = true
			s.From += from
			s.To += from
			if slices.Contains(m.script.missing, m.Data[s.From:s.To]) {
				s.Quality = Missing
			}
			m.add(s)
		}
	}
}

func (p *parser) selfDescribed(pairs []string, depth int) operator {
	d := &selfDescribed{sensors: map[string]int{}, isLast: depth == 0 && strings.Trim(p.rest, whiteSpace+",") == ""}
	maps.Copy(d.sensors, p.labelled)
	for _, pair := range pairs {
		label, value, isPair := strings.Cut(pair, "=")
		label, value = strings.ToLower(strings.TrimSpace(label)), strings.TrimSpace(value)
		switch {
		case !isPair:
			p.fail("AsciiSelfDesc takes LABEL=SENSOR or processMOFF=false; got %s", diag.Quote(pair))
		case label == "processmoff":
			d.ignoresAge = !IsTrue(value)
		default:
			d.sensors[label] = p.sensor(value)
		}
	}
	return d
}

// IsTrue reports whether OpenDCS reads an option or a property as true.
func IsTrue(text string) bool {
	return slices.Contains([]string{"true", "yes", "on", "1"}, strings.ToLower(strings.TrimSpace(text)))
}
