package gateway

import (
	"cmp"
	"container/list"
	"iter"
	"slices"
	"strings"
	"time"

	"avtool/internal/geo"
	"avtool/internal/quantity"
	"avtool/internal/record"
	"avtool/internal/tt"
)

// user is an object on the map. Its exported fields are saved in the state
// file.
type user struct {
	Name           string    `json:"name"`
	Heard          time.Time `json:"heard"`
	Stamp          string    `json:"stamp"`
	Overlay        string    `json:"overlay,omitempty"`
	Symbol         string    `json:"symbol,omitempty"`
	Position       *position `json:"position,omitempty"`
	PositionDigits string    `json:"position_digits,omitempty"`
	Slot           int       `json:"slot,omitempty"` // the corral slot, counting from 1
	FrequencyMHz   *float64  `json:"frequency_mhz,omitempty"`
	CTCSSHz        *float64  `json:"ctcss_hz,omitempty"`
	Text           string    `json:"text,omitempty"`
	Status         string    `json:"status,omitempty"`

	isRestored bool // Heard is from an earlier run
	placeName  string
	expiries   int // roster.expiries when the slot was assigned

	first  time.Time // when its latest report was first sent
	sent   int
	queued int // its index in the repeat heap, or notQueued or isFresh
}

type position struct {
	Latitude  float64 `json:"latitude"`
	Longitude float64 `json:"longitude"`
	Ambiguity int     `json:"ambiguity,omitempty"`
}

// update applies a report. Fields that the report omits keep their values.
func (u *user) update(r *tt.Report, overlay, stamp string) {
	u.Stamp = stamp
	u.Overlay = overlay
	if r.Symbol[0] != 0 {
		u.Symbol = string(r.Symbol[:])
	}
	if p, ok := r.Coordinates.Point(); ok {
		u.Position = &position{Latitude: p.Lat, Longitude: p.Lon, Ambiguity: r.Ambiguity}
		u.PositionDigits = spokenDigits(r.Position)
		u.placeName = r.Place

	} else if u.Position != nil {
		u.Position.Ambiguity = cmp.Or(r.Ambiguity, u.Position.Ambiguity)
	}
	if r.FrequencyMHz.OK {
		u.FrequencyMHz = new(r.FrequencyMHz.V)
	}
	if r.CTCSSHz.OK {
		u.CTCSSHz = new(r.CTCSSHz.V)
	}
	if r.Comment != "" {
		u.Text = r.Comment[:min(len(r.Comment), maxComment+1)]
		u.Status = ""
	}
	u.Status = cmp.Or(r.Status, u.Status)
	if r.ClearsStatus {
		u.Status = ""
	}
}

func (u *user) sighting() Sighting {
	s := Sighting{Callsign: strings.TrimSuffix(u.Name, ssid), Place: u.placeName, Status: u.Status}
	if p := u.Position; p != nil {
		s.Coordinates = record.CoordinatesOf(geo.Point{Lat: p.Latitude, Lon: p.Longitude})
	}
	return s
}

// spokenDigits returns a position's digits for a reply, with a space before
// each half.
func spokenDigits(field string) string {
	digits := field[min(2, len(field)):]
	switch half := len(digits) / 2; {
	case !quantity.IsDigits(digits):
		return ""
	case field[1] == '5' && len(digits) > 3:
		return " " + digits[:3] + " " + digits[3:]
	case len(digits)%2 == 0 && field[1] >= '1' && field[1] <= '7':
		return " " + digits[:half] + " " + digits[half:]
	}
	return " " + digits
}

// maxUsers bounds memory. Beyond it, the least recently heard user is evicted.
const maxUsers = 10000

// roster holds the users that have been heard recently.
type roster struct {
	byName    map[string]*list.Element
	byAge     *list.List // of *user, least recently heard first
	corral    []*user    // indexed by slot; nil for a free slot
	freeSlots int
	expiries  int // how many users have timed out

}

func newRoster() roster { return roster{byName: map[string]*list.Element{}, byAge: list.New()} }

func userOf(element *list.Element) *user {
	u, _ := element.Value.(*user)
	return u
}

func (r *roster) all() iter.Seq[*user] {
	return func(yield func(*user) bool) {
		for element := r.byAge.Front(); element != nil && yield(userOf(element)); {
			element = element.Next()
		}
	}
}

// find returns the named user, or nil.
func (r *roster) find(name string) *user {
	if element := r.byName[name]; element != nil {
		return userOf(element)
	}
	return nil
}

// touch returns the named user, creating it if necessary, and marks it as
// heard.
func (r *roster) touch(name string, now time.Time, s *schedule) *user {
	element := r.byName[name]
	if element == nil {
		if r.byAge.Len() == maxUsers {
			r.drop(r.byAge.Front(), s)
		}
		element = r.byAge.PushBack(&user{Name: name, queued: notQueued})
		r.byName[name] = element
	}
	r.byAge.MoveToBack(element)
	userOf(element).Heard = now
	userOf(element).isRestored = false
	return userOf(element)
}

// assignSlot gives a user without a position the first free corral slot. It
// frees the slot of a user who now has a position.
func (r *roster) assignSlot(u *user) {
	if u.Slot == 0 {
		u.expiries = r.expiries
	}

	switch {
	case u.Position != nil:
		r.vacate(u)
	case u.Slot == 0 && r.freeSlots > 0:
		u.Slot = slices.Index(r.corral, nil) + 1
		r.freeSlots--
		r.corral[u.Slot-1] = u
	case u.Slot == 0:
		r.corral = append(r.corral, u)
		u.Slot = len(r.corral)
	}
}

// moveUp compacts the corral after a user has timed out, and reports whether u
// moved. A user moves only when its next packet is sent, because the map shows
// the old slot until then.
func (r *roster) moveUp(u *user) bool {
	if u.Slot == 0 || u.expiries == r.expiries {
		return false
	}
	u.expiries = r.expiries
	if !slices.Contains(r.corral[:u.Slot], nil) {
		return false
	}
	r.vacate(u)
	r.assignSlot(u)
	return true
}

// rename gives a user a new name. If that name is taken, the old user is
// dropped.
func (r *roster) rename(old, name string, s *schedule) {
	element := r.byName[old]
	switch {
	case element == nil:
	case r.byName[name] != nil:
		r.drop(element, s)
	default:
		s.cancel(userOf(element))
		delete(r.byName, old)
		userOf(element).Name = name
		r.byName[name] = element
	}
}

func (r *roster) vacate(u *user) {
	if u.Slot > 0 {
		r.corral[u.Slot-1] = nil
		u.Slot = 0
		r.freeSlots++
	}
}

func (r *roster) drop(element *list.Element, s *schedule) {
	u := userOf(element)
	r.byAge.Remove(element)
	delete(r.byName, u.Name)
	r.vacate(u)
	s.cancel(u)
}

// expire drops the users who have been silent since the given time.
func (r *roster) expire(since time.Time, s *schedule) {
	for r.byAge.Len() > 0 && !userOf(r.byAge.Front()).Heard.After(since) {
		r.drop(r.byAge.Front(), s)
		r.expiries++
	}
}
