package record

import (
	"cmp"

	"avtool/internal/opt"
	"avtool/internal/quantity"
)

// Slot is one of the numbers in an array, for Numbers.
type Slot struct {
	Name       string
	Index      int
	Number     quantity.Number
	StoredUnit *quantity.Unit // the unit in the array, if it differs from Number.Unit

}

// slotWriter holds the parts of a Slot that the writers need.
type slotWriter struct {
	prefix        fragment
	index, places int
	scale         float64
}

// Numbers is a group of optional numbers that a record stores in an array. JSON
// and CSV write them in one loop; see BenchmarkDirectJSON.
func Numbers[T any](at func(*T) []opt.Value[float64], slots ...Slot) Field[T] {
	f := Field[T]{shape: groupShape}
	writers := make([]slotWriter, len(slots))
	for i, s := range slots {
		storedUnit := cmp.Or(s.StoredUnit, s.Number.Unit)
		atSlot := func(rec *T) *opt.Value[float64] { return &at(rec)[s.Index] }
		member := Optional(s.Name, Converted(storedUnit, s.Number), atSlot)
		f.members = append(f.members, member)
		writers[i] = slotWriter{
			prefix: member.prefix,
			index:  s.Index,
			places: s.Number.Places,
			scale:  storedUnit.To(s.Number.Unit, 1),
		}
	}
	f.appendJSON = func(dst []byte, rec *T) []byte {
		values := at(rec)
		for i := range writers {
			if w := &writers[i]; values[w.index].OK {
				dst = w.prefix.append(dst)
				dst = quantity.AppendDecimal(dst, values[w.index].V*w.scale, w.places)
			}
		}
		return dst
	}
	f.appendNumbers = func(dst []byte, rec *T, separator byte) []byte {
		values := at(rec)
		for i := range writers {
			if w := &writers[i]; values[w.index].OK {
				dst = quantity.AppendDecimal(dst, values[w.index].V*w.scale, w.places)
			}
			dst = append(dst, separator)
		}
		return dst
	}
	return f
}
