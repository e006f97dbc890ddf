package platform

import (
	"strings"
	"time"

	"avtool/internal/diag"
	"avtool/internal/goes/script"
)

// season is a part of every year. It includes its start, but not its end.
type season struct {
	start, end int // see minuteOfYear
	zone       *time.Location
}

// parseSeason parses OpenDCS's definition of a season: "MM/DD-HH:MM
// MM/DD-HH:MM", and an optional time zone.
func parseSeason(text string) (*season, error) {
	words := strings.Fields(text)
	invalid := diag.Errorf("", "%s is not a season; expected MM/DD-HH:MM MM/DD-HH:MM ZONE", diag.Quote(text))
	if len(words) < 2 {
		return nil, invalid
	}
	const layout = "1/2-15:04"
	start, startErr := time.Parse(layout, words[0])
	end, endErr := time.Parse(layout, words[1])
	if startErr != nil || endErr != nil {
		return nil, invalid
	}
	s := &season{start: minuteOfYear(start), end: minuteOfYear(end), zone: time.UTC}
	var err error
	if len(words) > 2 {
		s.zone, err = script.ParseZone(words[2])
	}
	return s, err
}

// minuteOfYear orders the times of a year. Every month counts as 31 days, so
// that a date has the same number in leap years.
func minuteOfYear(t time.Time) int {
	return ((int(t.Month())*31+t.Day())*24+t.Hour())*60 + t.Minute()
}

func (s *season) contains(t time.Time) bool {
	minute := minuteOfYear(t.In(s.zone))
	if s.start < s.end {
		return minute >= s.start && minute < s.end
	}
	return minute >= s.start || minute < s.end // The season includes the new year.
}

// IsInSeason reports whether the sensor's readings at the given time are wanted.
func (s *Sensor) IsInSeason(t time.Time) bool {
	if s.ignored != nil && s.ignored.contains(t) {
		return false
	}
	return s.processed == nil || s.processed.contains(t)
}

// addSeasons records the definitions in an Enum element, if it is the list of
// seasons.
func (c *Catalog) addSeasons(enum element) {
	if !strings.EqualFold(enum.text("Name"), "Season") {
		return
	}
	if c.seasons == nil {
		c.seasons = map[string]element{}
	}
	for value := range enum.all("EnumValue") {
		c.seasons[strings.ToLower(value.text("EnumValue"))] = value.child("EditClass")
	}
}

// season returns the season that a property names, or nil.
func (r *xmlReader) season(property element) *season {
	name := strings.TrimSpace(property.Text)
	if name == "" {
		return nil
	}
	definition, ok := r.catalog.seasons[strings.ToLower(name)]
	if !ok {
		r.catalog.Log.Warnf(property.Location, property.text("PropertyName"),
			"the season %s is not defined, so it is not applied; also give OpenDCS's EnumList.xml with --platform",
			diag.Quote(name))
		return nil
	}
	s, err := parseSeason(definition.Text)
	r.fail(definition, "Season", err)
	return s
}
