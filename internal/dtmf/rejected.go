package dtmf

import (
	"math"
	"slices"
)

// This file reports the tone pairs between two keys that were not accepted. Without such
// a key, the rest of a string may still be valid, and mean something else.

const (
	minRejectedBlocks = 3
	stringBlocks      = 1000 // APRStt allows 5 s between two keys
	maxRejected       = 16
)

// isWithinString reports whether a block is soon enough after a key to belong to its string.
func (r *runs) isWithinString(block int) bool {
	return r.isOpen || (r.last.key != 0 && block-r.last.to <= stringBlocks)
}

// reject remembers a candidate that is not a key, if it is clearly a pair of tones.
func (r *runs) reject(c candidate) {
	if !c.isClearPair() || !r.isWithinString(c.from) {
		return
	}
	if c.fault == NoFault {
		c.fault = TimingFault
	}
	if len(r.rejected) == maxRejected {
		r.rejected = slices.Delete(r.rejected, 0, 1)
	}
	r.rejected = append(r.rejected, c)
}

// reportRejected emits the rejected pairs between the latest key and the next.
func (r *runs) reportRejected(next *candidate) {
	const levelToleranceDB = 9
	previous := r.last
	slices.SortFunc(r.rejected, func(a, b candidate) int { return a.from - b.from })
	for _, c := range r.rejected {
		isBetween := c.isApartFrom(&previous) && c.isApartFrom(next) && c.from > previous.from && c.from < next.from
		isAsLoud := c.levelDB > math.Min(r.last.levelDB, next.levelDB)-levelToleranceDB
		isEcho := c.fault != TwistFault && c.isEchoOf(&r.last) // One faint tone would make any twisted key an echo.
		if isBetween && isAsLoud && !isEcho && r.last.key != 0 && next.from-r.last.to <= 2*stringBlocks {
			r.emit(r.keyOf(&c))
			previous = c
		}
	}
	r.rejected = slices.DeleteFunc(r.rejected, func(c candidate) bool { return c.from < next.to })
}

// isApartFrom reports whether the candidate is a sound of its own, and not a piece of a key.
func (c *candidate) isApartFrom(key *candidate) bool {
	gap := max(c.from-key.to, key.from-c.to)
	if c.key == key.key {
		return gap >= joinBlocks
	}
	return gap >= -1
}

// isClearPair reports whether the candidate is two steady tones and little else.
func (c *candidate) isClearPair() bool {
	return c.steadiness >= 0.85 && c.overFloorDB >= 18 && c.overPeakDB >= 6 && c.offset < searchedOffset
}
