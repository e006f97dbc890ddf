package dtmf

import "math"

// This file scores one candidate. The thresholds are in decibels. Noise alone
// reaches about 11 dB above the floor and 3 dB above the other peaks. Speech
// reaches 20 and 8, but rarely at the right frequencies.

// isPlausible reports whether the candidate could be a key within a run,
// possibly under speech.
func (c *candidate) isPlausible() bool {
	isAlone := c.overFloorDB >= 10 && c.overPeakDB >= -1
	isUnderVoice := c.overFloorDB >= 18 && c.overPeakDB >= -6
	return c.steadiness >= 0.6 &&
		(isAlone || isUnderVoice)
}

// isLikely reports whether the candidate counts towards a run that has no
// strong key.
func (c *candidate) isLikely() bool {
	return c.overFloorDB >= 11 && c.overPeakDB >= 3 && c.steadiness >= 0.8 && c.offset < pitchTolerance &&
		c.to-c.from > minBlocks
}

// isStrong reports whether the candidate is a key by itself.
func (c *candidate) isStrong() bool {
	needed := 11.0
	if c.offset >= pitchTolerance {
		needed += 6
	}
	return c.overFloorDB >= 18 && c.overPeakDB >= needed && c.steadiness >= 0.75
}

// pitchTolerance is the 1.5% frequency error allowed for a keypad, plus
// measurement error.
const pitchTolerance = 0.016

// isPure reports whether the candidate is too steady and accurate to be speech.
func (c *candidate) isPure() bool {
	isFading := c.steadiness >= 0.75 && c.overPeakDB >= 18
	isSteady := c.steadiness >= 0.9 || isFading
	return c.overFloorDB >= 18 && c.overPeakDB >= 4 && isSteady && c.offset < pitchTolerance
}

func (c *candidate) lastsAsLongAs(other *candidate) bool {
	longer := max(c.to-c.from, other.to-other.from)
	shorter := min(c.to-c.from, other.to-other.from)
	return 2*longer <= 3*shorter
}

// resembles reports whether the candidate could come from the same keypad as other.
func (c *candidate) resembles(other *candidate) bool {
	longer := max(c.to-c.from, other.to-other.from)
	shorter := min(c.to-c.from, other.to-other.from)
	levelDB := 6.0
	if c.overFloorDB < 13 {
		levelDB = 3.5 // Close to the noise floor, a quieter candidate is probably noise.
	}
	if c.isPure() && c.lastsAsLongAs(other) {
		levelDB = 14 // A radio link fades, and its first key can be louder or fainter.
	}
	standsOut := c.overFloorDB >= 25 && c.overPeakDB >= 8 // if so, length does not matter
	hasSimilarLength := longer <= 2*shorter || standsOut
	return math.Abs(c.levelDB-other.levelDB) <= levelDB && hasSimilarLength &&
		math.Abs(c.offset-other.offset) < 0.01
}

// echoDB is how much fainter an echo is than its key, less a margin for
// measurement error.
const echoDB = 9.5

// isEchoOf reports whether the candidate could be the reverberation or a faint
// echo of key.
func (c *candidate) isEchoOf(key *candidate) bool {
	switch {
	case key.key == 0 || c.from-key.to >= echoBlocks:
		return false
	case c.key != key.key:
		// The tails of two keys can combine into a third.
		return c.levelDB < key.levelDB-echoDB && !c.isSeparatePress(key)
	case c.isSeparatePress(key):
		return c.isFainter(key, echoDB)
	case c.dip > echoDip && c.levelDB < key.levelDB+tailDB:
		return true
	case c.overFloorDB < 18:
		return c.isFainter(key, 5) // Noise makes the level less certain.
	}
	return c.isFainter(key, 3.5)
}

// isSeparatePress reports whether the candidate starts from silence and has a key's shape.
func (c *candidate) isSeparatePress(key *candidate) bool {
	const silentDip = 0.2
	return c.dip < silentDip && c.isPure() && (c.lastsAsLongAs(key) || c.to-c.from >= 12)
}

// isFainter reports whether either tone is fainter than in key by the given
// margin. The other tone may be shared with the next key, and so stay loud.
func (c *candidate) isFainter(key *candidate, byDB float64) bool {
	return c.tonesDB[0] < key.tonesDB[0]-byDB || c.tonesDB[1] < key.tonesDB[1]-byDB
}
