package flags

import (
	"errors"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no database of zones.
)

// ParseZone parses the name of a time zone, or a fixed offset such as +02:00.
func ParseZone(text string) (*time.Location, error) {
	for _, layout := range []string{"-07:00", "-0700", "-07"} {
		if t, err := time.Parse(layout, text); err == nil {
			_, offset := t.Zone()
			return time.FixedZone("UTC"+t.Format("-07:00"), offset), nil
		}
	}
	if strings.EqualFold(text, "local") {
		return time.Local, nil
	}
	zone, err := time.LoadLocation(text)
	if err != nil || text == "" {
		return nil, errors.New("use a name such as Europe/Paris, UTC or Local, or an offset such as +02:00")
	}
	return zone, nil
}
