package record

import (
	"cmp"
	"math/bits"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Slot is a field whose value a record stores in an array.
type Slot struct {
	Name   string
	Index  int
	IsText bool

	Number     quantity.Number
	StoredUnit *quantity.Unit // the unit in the array, if it differs from Number.Unit
}

// SlotArrays returns a record's arrays. It also returns a bit for each slot of a
// group, lowest first, that is set if the slot is known to be empty. Zero is
// always correct.
type SlotArrays[T any] func(rec *T) (texts []string, numbers []opt.Value[float64], empty uint32)

// slotWriter holds the parts of a Slot that the writers need.
type slotWriter struct {
	prefix        fragment
	index, places int
	scale         float64
	isText        bool
}

// Slots is a group of up to 32 optional fields, with its texts before its
// numbers. JSON visits only the slots that may have a value, and CSV writes the
// numbers in one loop; see BenchmarkDirectJSON and BenchmarkEmptySlots.
func Slots[T any](at SlotArrays[T], slots ...Slot) Field[T] {
	var texts, numbers Schema[T]
	writers := make([]slotWriter, len(slots))
	for i, s := range slots {
		w := slotWriter{index: s.Index, isText: s.IsText}
		if s.IsText {
			texts = append(texts, String(s.Name, func(rec *T) *string {
				all, _, _ := at(rec)
				return &all[s.Index]
			}))
			w.prefix = texts[len(texts)-1].prefix
		} else {
			storedUnit := cmp.Or(s.StoredUnit, s.Number.Unit)
			numbers = append(numbers, Optional(s.Name, Converted(storedUnit, s.Number),
				func(rec *T) *opt.Value[float64] {
					_, all, _ := at(rec)
					return &all[s.Index]
				}))
			w.prefix, w.places, w.scale = numbers[len(numbers)-1].prefix, s.Number.Places, storedUnit.To(s.Number.Unit, 1)
		}
		writers[i] = w
	}
	numberWriters := writers[len(texts):]
	numberGroup := Field[T]{shape: groupShape, members: numbers}
	numberGroup.appendNumbers = func(dst []byte, rec *T, separator byte) []byte {
		_, values, _ := at(rec)
		for i := range numberWriters {
			if w := &numberWriters[i]; values[w.index].OK {
				dst = quantity.AppendDecimal(dst, values[w.index].V*w.scale, w.places)
			}
			dst = append(dst, separator)
		}
		return dst
	}

	all := uint32(uint64(1)<<len(slots) - 1)
	mayHave := func(rec *T) bool {
		_, _, empty := at(rec)
		return all&^empty != 0
	}
	group := Group(mayHave, append(texts, numberGroup)...)
	group.appendJSON = func(dst []byte, rec *T) []byte {
		texts, numbers, empty := at(rec)
		for rest := all &^ empty; rest != 0; rest &= rest - 1 {
			switch w := &writers[bits.TrailingZeros32(rest)]; {
			case !w.isText && numbers[w.index].OK:
				dst = quantity.AppendDecimal(w.prefix.append(dst), numbers[w.index].V*w.scale, w.places)
			case w.isText && texts[w.index] != "":
				dst = FinishJSONString(w.prefix.append(dst), texts[w.index])
			}
		}
		return dst
	}
	return group
}
