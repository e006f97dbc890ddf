package series

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/goes/script"
)

// readBlocks decodes a self-describing body, and reports whether its blocks
// account for the whole body.
func (d *Decoder) readBlocks(m *goes.Message, location diag.Location) bool {
	if !strings.Contains(m.Text, ":") {
		return false
	}
	blocks, warnings := script.Blocks(m.Text, m.IsTruncated)
	d.warn(warnings, m, location)
	seen := map[string]int{}
	for i, block := range blocks {
		seen[block.Label]++
		source := &Source{Address: m.Address.V, Sensor: block.Label, Unit: block.Unit, order: i}
		if block.Label == "" || seen[block.Label] > 1 {
			if block.FollowsDamage {
				continue // The block is identified only by its position, which is now uncertain.
			}
			source.Sensor = cmp.Or(block.Label, "unnamed") + "_" + strconv.Itoa(seen[block.Label])
		}
		if len(block.Samples) == 0 && !block.IsTimed {
			d.addSkippedLabel(block.Label)
		}
		for n, s := range block.Samples {
			age := time.Duration(block.AgeMin+n*block.IntervalMin) * time.Minute
			d.readings = append(d.readings, Reading{
				Source: source, Time: m.Time.Truncate(time.Minute).Add(-age),
				Value: s.Value, Quality: s.Quality, from: s.From, to: s.To,
			})
		}
	}
	before, _, _ := strings.Cut(m.Text, ":")
	return len(blocks) > 0 && len(strings.TrimSpace(before)) <= 1
}

func (d *Decoder) addSkippedLabel(label string) {
	const maxLabels = 20
	if len(d.skippedLabels) < maxLabels && label != "" && !slices.Contains(d.skippedLabels, label) {
		d.skippedLabels = append(d.skippedLabels, strings.Clone(label))
	}
}

// SkippedLabels returns the labels of the blocks that had no numeric value,
// such as NAME.
func (d *Decoder) SkippedLabels() []string { return d.skippedLabels }
