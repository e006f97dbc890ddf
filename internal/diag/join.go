package diag

import (
	"errors"
	"slices"
	"strings"
)

// Join returns one error for several faults of a record, or nil if there are
// none. Fields with the same cause share it, as in "latitude, longitude: missing".
// The location is that of the first.
func Join(errs ...error) error {
	var merged []Error
	for _, err := range errs {
		if err == nil {
			continue
		}
		e := AsError(err)
		i := slices.IndexFunc(merged, func(other Error) bool { return other.Cause.Error() == e.Cause.Error() })
		if i < 0 {
			merged = append(merged, e)
		} else if merged[i].Field != e.Field {
			merged[i].Field += ", " + e.Field
		}
	}
	if merged == nil {
		return nil
	}
	joined := merged[0]
	if len(merged) > 1 {
		parts := []string{joined.Cause.Error()}
		for _, e := range merged[1:] {
			e.Location = Location{}
			parts = append(parts, e.Error())
		}
		joined.Cause = errors.New(strings.Join(parts, "; also "))
	}
	return &joined
}
