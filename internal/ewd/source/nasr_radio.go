package source

import (
	"cmp"
	"strings"

	"avtool/internal/ewd"
	"avtool/internal/quantity"
)

// nasrTypes maps the FAA's terms to the frequency types that pilots use.
var nasrTypes = map[string]string{
	"LCL": "TWR", "GND": "GND", "APCH": "APP", "DEP": "DEP", "CD": "CLD", "CTAF": "CTAF",
	"UNICOM": "UNIC", "EMERG": "EMRG", "ATIS": "ATIS", "D-ATIS": "ATIS", "ASOS": "ASOS",
	"AWOS": "AWOS", "RCAG": "CNTR", "ARTCC": "CNTR", "RCO": "RCO", "FSS": "FSS",
	"STAR": "APP", "DP": "DEP", "CLASS": "APP", "TRSA": "APP",
	"NDB": "NDB", "VOR": "VOR", "VORTAC": "VOR", "VOT": "VOT", "DME": "DME", "TACAN": "TAC",
}

// nasrType returns the type of the first word of a text that has one, or "".
func nasrType(text string) string {
	isBreak := func(r rune) bool { return r == ' ' || r == '/' }
	for word := range strings.FieldsFuncSeq(text, isBreak) {
		stem, _, _ := strings.Cut(word, "-") // AWOS-3
		if kind := cmp.Or(nasrTypes[word], nasrTypes[stem]); kind != "" {
			return kind
		}
	}
	return ""
}

// nasrService is what FRQ.csv says that a frequency is for.
type nasrService struct{ facility, site, use string }

func (s nasrService) frequencyType() string {
	// A use such as "BOS VOR/DME" or "BONHAM RCAG" starts with a name, which
	// could be mistaken for a type. The facility and site columns therefore
	// take priority.
	switch {
	case s.facility == "NAVAID" && nasrType(s.site) != "":
		return nasrType(s.site)
	case s.facility == "RCAG", s.facility == "ARTCC":
		return "CNTR"
	case strings.HasPrefix(s.facility, "RCO"):
		return "RCO"
	}
	first, rest, _ := strings.Cut(s.use, " ")
	if station := nasrType(rest); station == "ASOS" || station == "AWOS" {
		return station
	}
	first, _, _ = strings.Cut(first, "/")
	return cmp.Or(nasrType(s.use), nasrType(s.site), first)
}

func nasrFrequencyRows(h Header, list *List) func(*Cells) {
	var (
		id       = h.Column("SERVICED_FACILITY")
		state    = h.Column("SERVICED_STATE")
		facility = h.Column("FACILITY_TYPE")
		site     = h.Column("SERVICED_SITE_TYPE")
		number   = h.Column("FREQ")
		use      = h.Column("FREQ_USE")
		sector   = h.Column("SECTORIZATION")
	)
	return func(c *Cells) {
		f := &Frequency{Key: nasrKey(c.Text(state), c.Text(id))}
		service := nasrService{facility: c.Text(facility), site: c.Text(site), use: c.Text(use)}
		f.Type = service.frequencyType()
		// A cell can have a note after the number, as in "122.1R" or "116.8/115X".
		text := c.Text(number)
		note := strings.TrimLeft(text, "0123456789.")
		style := c.scanner.Style
		if f.Type == "NDB" && !strings.Contains(service.site+service.use, "UHF") {
			style.Unit = quantity.Kilohertz
		}
		value, err := ewd.Megahertz.Parse(strings.TrimSuffix(text, note), style)
		isChannel := note == "X" || note == "Y" // a TACAN channel, which has no frequency
		if err != nil || isChannel {
			f.Unreadable = text
		}
		f.Hz = ewd.ToHertz(value)
		words := []string{service.use, c.Text(sector), strings.TrimPrefix(note, "/")}
		f.Description = strings.Join(strings.Fields(strings.Join(words, " ")), " ")
		list.Frequencies = append(list.Frequencies, f)
	}
}
