package script

import (
	"slices"
	"strings"

	"avtool/internal/goes"
)

// This file finds the samples that damage to the message may have moved to
// another sensor or time.

// dropAfterMergedSample drops the samples that follow one in which a parity
// error may have replaced a separator.
func (m *interpreter) dropAfterMergedSample() {
	last := findMergedSample(m.Samples)
	// A self-describing block has already dropped its own later values.
	if last < 0 || m.Samples[last].isLabelled {
		return
	}
	if s := m.Samples[last]; strings.Contains(m.Data[s.From:s.To], parityError) {
		m.Warnings = append(m.Warnings, errUncertainTimes(m.Data, s))
		m.Samples = m.Samples[:last+1]
	}
}

// markShifted marks the samples of a message that has lost characters. The
// header does not say where they were, so any sample that is identified only by
// its position may have shifted.
func (m *interpreter) markShifted() {
	if !m.IsShort || !m.mayHaveLostValues() {
		return
	}
	marked := 0
	for i := range m.Samples {
		if s := &m.Samples[i]; !s.isLabelled && s.Quality < Damaged {
			s.Quality = Damaged
			marked++
		}
	}
	if marked > 0 {
		m.warn("the body is shorter than its header says, so its values may have shifted; they are marked as damaged")
	}
}

// mayHaveLostValues reports whether a short message may have lost more than
// white space.
func (m *interpreter) mayHaveLostValues() bool {
	// One lost character can cut the last value short, or remove one value.
	expected, isKnown := countValues(m.script.statements[0].steps)
	if m.hasTruncatedSample() || m.hasShortRow || (isKnown && len(m.Samples) == expected-1) {
		return true
	}
	// If the message fills the script exactly, it may have lost only spaces.
	fillsScript := isKnown && len(m.Samples) == expected && !m.hasUnreadData()
	return m.IsTruncated && (!fillsScript || goes.HasOnlyTrailingSpace(m.Data))
}

func (m *interpreter) hasTruncatedSample() bool {
	return slices.ContainsFunc(m.Samples, func(s Sample) bool { return s.Quality == Truncated })
}

// countValues returns how many samples the steps produce from a complete
// message. It returns false if that depends on the message.
func countValues(steps []operator) (count int, isKnown bool) {
	for _, step := range steps {
		switch step := step.(type) {
		case goTo, *selfDescribed:
			return 0, false
		case group:
			inner, ok := countValues(step.steps)
			if !ok || inner > maxCount/max(1, step.count) {
				return 0, false
			}
			count += step.count * inner
		case *field:
			if step.kind == labelField {
				return 0, false
			}
			if step.kind == sensorField || step.isEvent {
				count++
			}
		case *csvRow:
			count += step.countSensors(0)
		case nextNumber:
			count++
		}
	}
	return count, true
}
