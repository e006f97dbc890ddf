package ogn

import (
	"slices"
	"strings"
	"sync"
)

// These templates define the comment tokens for both parsing and formatting.
//
// A number is written {field form}: the form +000 has a sign and three digits,
// and 0.0 has at least one decimal. A word is written {field alphabet}. A
// template that starts with a tocall and a space applies only to that sender.
// The formatter uses the first template for which the beacon has every field.
var (
	aircraftTemplates = []string{
		"{climb_fpm +000}fpm",
		"{turn_rot +0.0}rot",
		"FL{flight_level 000.00}",
		"{signal_db 0.0}dB",
		"{errors 0}e",
		"{frequency_offset_khz +0.0}kHz",
		"gps{gps_horizontal_m 0}x{gps_vertical_m 0}",
		"gps{gps_horizontal_m 0}",
		"{gps_horizontal_m 0}x{gps_vertical_m 0}gps", // as in section 3 of Airmate's specification
		"s{software_version dotted}",
		"h{hardware_version hex}",
		"r{real_address address}",
		"{power_dbm +0.0}dBm",
		"{emitter_category category}:{flight_number capitals} Sq{squawk octal}",
		"fn{emitter_category capitals}:{flight_number capitals}",
		"{emitter_category category}:{flight_number capitals}",
		"{emitter_category category}:",
		"Sq{squawk octal}",
		"fn{flight_number capitals}",
		"OGSPOT {model spot}",
		"OGSPOT {battery letters}",
		"OGSPID {fix fix}",
		"OGLT24 {position_source letters}",
		"reg{registration capitals}",
		"OGSPID {registration capitals}",
		"model{model capitals}",
		"{delay_s 0}dly",
		"eui{eui hexdigits}",
		"rssi{rssi_dbm 0}",
		"snr{snr_db 0}",
		"sf{spreading_factor 0}",
		"gw{gateways 0}",
		"abw{gateway_id hexdigits}",
		"FNT{fanet_type hexdigits}",
		"s{sync_word sync}",
		"cr{coding_rate 0}",
	}
	receiverTemplates = []string{
		"v{software_version dotted}.{platform any}",
		"v{software_version version}",
		"CPU:{cpu_load 0.0}",
		"RAM:{ram_free_mb 0.0}/{ram_total_mb 0.0}MB",
		"NTP:{ntp_offset_ms 0.0}ms/{ntp_correction_ppm +0.0}ppm",
		"{voltage_v 0.00}V",
		"{current_a 0.000}A",
		"{cpu_temperature_c +0.0}C",
		"EGM96:{geoid_separation_m +0}m",
		"GeoidSepar:{geoid_separation_m +0}m",
		"{aircraft_visible 0}/{aircraft_total 0}Acfts[1h]",
		"Lat:{latency_s 0.0}s",
		"RF:" + rfCorrection + rfNoise + rfSenders + rfGoodSenders,
		"RF:" + rfCorrection + rfNoise + rfSenders,
		"RF:" + rfCorrection + rfNoise,
		"RF:" + rfNoise + rfSenders + rfGoodSenders,
		"RF:" + rfNoise + rfSenders,
		"RF:" + rfNoise,
	}
	// Status lines come from receivers, trackers and weather stations.
	statusTemplates = slices.Concat([]string{"h{hardware_version hex}"}, receiverTemplates,
		[]string{
			"{satellites 0}sat/{fix_quality 0}/{gps_signal_db 0}dB",
			"{satellites 0}sat/{fix_quality 0}",
			"{satellites 0}sat",
			"{gps_altitude_m 0}m",
			"{pressure_hpa 0.0}hPa",
			"{temperature_c +0.0}degC",
			"{humidity_pct 0.0}%",
			"{transmit_power_dbm 0}/{noise_dbm +0.0}dBm",
			"{packets_per_min 0}/min",
			"{uptime_min 0}_m_uptime",
			"{remote_uptime_min 0}_m_r_uptime",
			"{remote_sleep_min 0}_m_r_sleep",
			"OGNDVS {station_id 0}:{station_channel 0}",
			"OGNDVS {packet_period_s 0.000}s/{packet_jitter_ms 0}ms",
			"OGNDVS {signal_db 0.0}dB/{frequency_offset_khz +0.0}kHz",
			"{wind_direction_deg 000}/{wind_speed_kt 0}/{wind_peak_kt 0}kt",
			"{wind_direction_deg 000}/{wind_speed_kt 0}kt",
			"{temperature_f 0.0}F",
			"{luminosity_wm2 0.0}W/m2",
			"{rain_rate_mmh 0.0}mm/h",
			`Name="{name quoted}"`,
			"s{sync_word sync}",
			"cr{coding_rate 0}",
			"Pilot={pilot any}",
			"PilotID={pilot_id any}",
			"ID={competition_id any}",
			"Model={model any}",
			"Reg={registration any}",
			"Class={class any}",
			"Base={base any}",
			"SN={serial any}",
			"{signal_db 0.0}dB",
			"{errors 0}e",
			"{frequency_offset_khz +0.0}kHz",
		})
)

const (
	rfCorrection  = "{rf_correction_ppm +0}{rf_fine_correction_ppm +0.0}ppm/"
	rfNoise       = "{rf_noise_db +0.00}dB"
	rfSenders     = "/{senders_signal_db +0.0}dB@10km[{senders_messages 0}]"
	rfGoodSenders = "/{good_senders_signal_db +0.0}dB@10km[{good_senders 0}/{all_senders 0}]"
)

// token is a compiled template.
type token struct {
	tocall     string
	prefix     string
	slots      []slot
	hasKeyword bool // its prefix cannot occur in free text, like "CPU:"
}

// slot is a value in a token, with the text that follows it.
type slot struct {
	measure Measure
	signed  bool
	hex     bool
	digits  int
	places  int

	label Label
	word  *alphabet // nil for a number

	suffix string
}

func (s *slot) name() string {
	if s.word != nil {
		return labelTable[s.label].name
	}
	return measureTable[s.measure].name
}

// alphabet defines which words a slot accepts. The alphabets are narrow so that
// free text such as "regional" is not mistaken for a registration.
type alphabet struct {
	has   [256]bool
	valid func(word string) bool
}

func newAlphabet(characters string, valid func(string) bool) *alphabet {
	a := &alphabet{valid: valid}
	for _, c := range []byte(characters) {
		a.has[c] = true
	}
	return a
}

// span returns the length of the word at the start of s, or 0.
func (a *alphabet) span(s string) int {
	n := 0
	for n < len(s) && a.has[s[n]] {
		n++
	}
	if n > 0 && s[n-1] == '.' && !a.has['A'] {
		n-- // A dot after a version number belongs to the template.
	}
	if n > 0 && a.valid != nil && !a.valid(s[:n]) {
		return 0
	}
	return n
}

func alphabets() map[string]*alphabet {
	const digits, letters = "0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	var visible []byte
	for c := byte('!'); c != 0; c++ {
		visible = append(visible, c)
	}
	word := strings.ReplaceAll(string(visible), "!", "") // "!" starts a precision extension
	return map[string]*alphabet{
		"any":       newAlphabet(word, nil),
		"quoted":    newAlphabet(" "+strings.ReplaceAll(string(visible), `"`, ""), nil),
		"capitals":  newAlphabet(letters+digits+"-", nil),
		"letters":   newAlphabet(letters, nil),
		"hexdigits": newAlphabet(digits+"ABCDEFabcdef", nil),
		"address":   newAlphabet(digits+"ABCDEF", func(s string) bool { return len(s) == 6 }),
		"dotted": newAlphabet(digits+".",
			func(s string) bool { return isDigit(s[0]) && strings.Contains(s, ".") }),
		"version": newAlphabet(word, func(s string) bool {
			isNamedVersion := s[0] >= 'A' && s[0] <= 'Z' && strings.ContainsAny(s, digits)
			return isDigit(s[0]) || isNamedVersion
		}),
		"category": newAlphabet("ABCD01234567",
			func(s string) bool { return len(s) == 2 && !isDigit(s[0]) && isDigit(s[1]) }),
		"octal": newAlphabet("01234567", func(s string) bool { return len(s) == 4 }),
		"sync":  newAlphabet(digits+"ABCDEF", func(s string) bool { return s == "F1" || s == "12" }),
		"spot": newAlphabet(letters+digits,
			func(s string) bool { return strings.HasPrefix(s, "SPOT") }),
		"fix": newAlphabet("23D", func(s string) bool { return s == "2D" || s == "3D" }),
	}
}

// vocabulary holds the tokens of one kind of line, indexed so that each word is
// tried against only a few.
type vocabulary struct {
	tokens []*token
	// byPrefix indexes tokens by their first character. bySuffix indexes the
	// tokens that start with a number by the character that follows it.
	byPrefix, bySuffix [256][]*token
	// units holds the slot of the first token in bySuffix, if that token is
	// only a number and a suffix.
	units [256]*slot
}

type vocabularies struct{ aircraft, receiver, status vocabulary }

var loadVocabularies = sync.OnceValue(func() *vocabularies {
	v := &vocabularies{}
	words := alphabets()
	for vocabulary, templates := range map[*vocabulary][]string{
		&v.aircraft: aircraftTemplates,
		&v.receiver: receiverTemplates,
		&v.status:   statusTemplates,
	} {
		for _, template := range templates {
			vocabulary.add(compile(template, words))
		}
	}
	return v
})

func (v *vocabularies) of(b *Beacon) *vocabulary {
	switch {
	case b.Kind == Status:
		return &v.status
	case b.Symbol[1] == receiverCode:
		return &v.receiver
	}
	return &v.aircraft
}

func (v *vocabulary) add(t *token) {
	v.tokens = append(v.tokens, t)
	switch first := &t.slots[0]; {
	case t.prefix != "":
		v.byPrefix[t.prefix[0]] = append(v.byPrefix[t.prefix[0]], t)
	case first.word == nil:
		c := first.suffix[0]
		if v.bySuffix[c] == nil && len(t.slots) == 1 && t.tocall == "" && !first.hex {
			v.units[c] = first
		}
		v.bySuffix[c] = append(v.bySuffix[c], t)
	default:
		for c, has := range first.word.has {
			if has {
				v.byPrefix[c] = append(v.byPrefix[c], t)
			}
		}
	}
}

// compile parses a template. It does no validation, because templates are
// constants and each has a test.
func compile(template string, words map[string]*alphabet) *token {
	t := &token{}
	parts := strings.Split(template, "{")
	t.prefix = parts[0]
	if strings.HasSuffix(t.prefix, " ") {
		t.tocall = strings.TrimSpace(t.prefix)
		t.prefix = ""
	}
	for _, part := range parts[1:] {
		inside, suffix, _ := strings.Cut(part, "}")
		name, form, _ := strings.Cut(inside, " ")
		s := slot{suffix: suffix, word: words[form], hex: form == "hex"}
		if s.word != nil {
			s.label = Label(slices.IndexFunc(labelTable[:],
				func(l label) bool { return l.name == name }))
		} else {
			s.measure = Measure(slices.IndexFunc(measureTable[:],
				func(m measure) bool { return m.name == name }))
			form, s.signed = strings.CutPrefix(form, "+")
			whole, fraction, _ := strings.Cut(form, ".")
			s.digits = len(whole)
			s.places = len(fraction)
		}
		t.slots = append(t.slots, s)
	}
	t.hasKeyword = strings.HasSuffix(t.prefix, ":")
	return t
}
