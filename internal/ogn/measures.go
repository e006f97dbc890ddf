package ogn

import "avtool/internal/quantity"

// Measure is one of the numbers that a line may have.
type Measure uint8

// The measures that code refers to. The rest are known by their row in the
// table below, and the tokens refer to them by name.
const (
	Course Measure = iota
	Speed
	Altitude
	Climb
	Turn
	GPSHorizontal
	GPSVertical
	hardwareVersion
	idReserved
	windDirection
	windSpeed
	windGust
	temperatureF
	rainHour
	rainDay
	rainSinceMidnight
	humidity
	pressure
	luminosity
	snow

	measureCount = len(measures)
)

// groups is a set of groups of fields. Most lines have fields of only one or two.
type groups uint8

const (
	flightGroup groups = 1 << iota
	radioGroup
	deviceGroup
	senderGroup // what single networks add
	receiverGroup
	trackerGroup
	weatherGroup

	allGroups = ^groups(0)
)

type measure struct {
	name  string
	group groups
	unit  *quantity.Unit // if input may give it in another
}

// measures lists the numbers by group, in the order that records have them.
var measures = [...]measure{
	Course:            {"course_deg", flightGroup, quantity.Degrees},
	Speed:             {"speed_kt", flightGroup, quantity.Knots},
	Altitude:          {"altitude_ft", flightGroup, quantity.Feet},
	Climb:             {"climb_fpm", radioGroup, quantity.FeetPerMinute},
	Turn:              {"turn_rot", radioGroup, nil},
	GPSHorizontal:     {"gps_horizontal_m", radioGroup, quantity.Metres},
	GPSVertical:       {"gps_vertical_m", radioGroup, quantity.Metres},
	hardwareVersion:   {"hardware_version", deviceGroup, nil},
	idReserved:        {"id_reserved", senderGroup, nil},
	windDirection:     {"wind_direction_deg", weatherGroup, quantity.Degrees},
	windSpeed:         {"wind_speed_kt", weatherGroup, quantity.Knots},
	windGust:          {"wind_gust_mph", weatherGroup, quantity.MilesPerHour},
	temperatureF:      {"temperature_f", weatherGroup, nil},
	rainHour:          {"rain_1h_in", weatherGroup, nil},
	rainDay:           {"rain_24h_in", weatherGroup, nil},
	rainSinceMidnight: {"rain_today_in", weatherGroup, nil},
	humidity:          {"humidity_pct", weatherGroup, nil},
	pressure:          {"pressure_hpa", weatherGroup, nil},
	luminosity:        {"luminosity_wm2", weatherGroup, nil},
	snow:              {"snow_24h_in", weatherGroup, nil},
	{"wind_peak_kt", weatherGroup, quantity.Knots},
	{"rain_rate_mmh", weatherGroup, nil},
	{"station_id", weatherGroup, nil},
	{"station_channel", weatherGroup, nil},
	{"packet_period_s", weatherGroup, nil},
	{"packet_jitter_ms", weatherGroup, nil},

	{"signal_db", radioGroup, nil},
	{"errors", radioGroup, nil},
	{"frequency_offset_khz", radioGroup, nil},
	{"flight_level", deviceGroup, nil},
	{"power_dbm", deviceGroup, nil},

	{"delay_s", senderGroup, nil},
	{"rssi_dbm", senderGroup, nil},
	{"snr_db", senderGroup, nil},
	{"spreading_factor", senderGroup, nil},
	{"gateways", senderGroup, nil},

	{"cpu_load", receiverGroup, nil},
	{"ram_free_mb", receiverGroup, nil},
	{"ram_total_mb", receiverGroup, nil},
	{"ntp_offset_ms", receiverGroup, nil},
	{"ntp_correction_ppm", receiverGroup, nil},
	{"cpu_temperature_c", receiverGroup, nil},
	{"voltage_v", receiverGroup, nil},
	{"current_a", receiverGroup, nil},
	{"aircraft_visible", receiverGroup, nil},
	{"aircraft_total", receiverGroup, nil},
	{"latency_s", receiverGroup, nil},
	{"rf_correction_ppm", receiverGroup, nil},
	{"rf_fine_correction_ppm", receiverGroup, nil},
	{"rf_noise_db", receiverGroup, nil},
	{"senders_signal_db", receiverGroup, nil},
	{"senders_messages", receiverGroup, nil},
	{"good_senders_signal_db", receiverGroup, nil},
	{"good_senders", receiverGroup, nil},
	{"all_senders", receiverGroup, nil},

	{"satellites", trackerGroup, nil},
	{"fix_quality", trackerGroup, nil},
	{"gps_signal_db", trackerGroup, nil},
	{"gps_altitude_m", trackerGroup, nil},
	{"temperature_c", trackerGroup, nil},
	{"transmit_power_dbm", trackerGroup, nil},
	{"noise_dbm", trackerGroup, nil},
	{"packets_per_min", trackerGroup, nil},
	{"uptime_min", trackerGroup, nil},
	{"remote_uptime_min", trackerGroup, nil},
	{"remote_sleep_min", trackerGroup, nil},
}

// Label is one of the words that a line may have.
type Label uint8

// The labels that code refers to.
const (
	ownID Label = iota
	Registration
	realAddress

	labelCount = len(labels)
)

type label struct {
	name  string
	group groups
}

var labels = [...]label{
	ownID:        {"id", senderGroup},
	Registration: {"registration", senderGroup},
	realAddress:  {"real_address", deviceGroup},
	{"software_version", deviceGroup},
	{"platform", deviceGroup},
	{"flight_number", senderGroup},
	{"emitter_category", senderGroup},
	{"model", senderGroup},
	{"eui", senderGroup},
	{"gateway_id", senderGroup},
	{"fanet_type", senderGroup},
	{"position_source", senderGroup},
	{"fix", senderGroup},
	{"battery", senderGroup},
	{"name", trackerGroup},
	{"pilot", trackerGroup},
	{"pilot_id", trackerGroup},
	{"competition_id", trackerGroup},
	{"class", trackerGroup},
	{"base", trackerGroup},
	{"serial", trackerGroup},
}
