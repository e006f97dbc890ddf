package ogn

import "avtool/internal/quantity"

// Measure identifies one of the numeric values that a beacon may have.
type Measure uint8

// The measures that code refers to. The others exist only as rows of
// measureTable, and token templates refer to them by name.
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
	signal

	measureCount = len(measureTable)
)

// group is a run of fields in the schema. Most lines use only one or two.
type group uint8

const (
	flightGroup group = iota
	radioGroup
	deviceGroup
	senderGroup // fields that only certain networks send
	receiverGroup
	trackerGroup
	weatherGroup
	lastGroup // written after the comment, because new CSV columns go last

	groupCount
)

// slotBit identifies a field within its group, as record.SlotArrays does.
type slotBit struct {
	group group
	bit   uint32
}

// A group's labels come before its measures.
var labelBits, measureBits = func() (labels [labelCount]slotBit, measures [measureCount]slotBit) {
	var used [groupCount]int
	next := func(g group) slotBit {
		used[g]++
		return slotBit{group: g, bit: 1 << (used[g] - 1)}
	}
	for l := range labels {
		labels[l] = next(labelTable[l].group)
	}
	for m := range measures {
		measures[m] = next(measureTable[m].group)
	}
	return labels, measures
}()

type measure struct {
	name  string
	group group
	unit  *quantity.Unit // set if the input may use another unit
}

// measureTable describes every measure. Within a group, its order is the order
// of the record's fields.
var measureTable = [...]measure{
	Course:            {name: "course_deg", group: flightGroup, unit: quantity.Degrees},
	Speed:             {name: "speed_kt", group: flightGroup, unit: quantity.Knots},
	Altitude:          {name: "altitude_ft", group: flightGroup, unit: quantity.Feet},
	Climb:             {name: "climb_fpm", group: radioGroup, unit: quantity.FeetPerMinute},
	Turn:              {name: "turn_rot", group: radioGroup, unit: nil},
	GPSHorizontal:     {name: "gps_horizontal_m", group: radioGroup, unit: quantity.Metres},
	GPSVertical:       {name: "gps_vertical_m", group: radioGroup, unit: quantity.Metres},
	hardwareVersion:   {name: "hardware_version", group: deviceGroup, unit: nil},
	idReserved:        {name: "id_reserved", group: senderGroup, unit: nil},
	windDirection:     {name: "wind_direction_deg", group: weatherGroup, unit: quantity.Degrees},
	windSpeed:         {name: "wind_speed_kt", group: weatherGroup, unit: quantity.Knots},
	windGust:          {name: "wind_gust_mph", group: weatherGroup, unit: quantity.MilesPerHour},
	temperatureF:      {name: "temperature_f", group: weatherGroup, unit: nil},
	rainHour:          {name: "rain_1h_in", group: weatherGroup, unit: nil},
	rainDay:           {name: "rain_24h_in", group: weatherGroup, unit: nil},
	rainSinceMidnight: {name: "rain_today_in", group: weatherGroup, unit: nil},
	humidity:          {name: "humidity_pct", group: weatherGroup, unit: nil},
	pressure:          {name: "pressure_hpa", group: weatherGroup, unit: nil},
	luminosity:        {name: "luminosity_wm2", group: weatherGroup, unit: nil},
	snow:              {name: "snow_24h_in", group: weatherGroup, unit: nil},
	signal:            {name: "signal_db", group: radioGroup, unit: nil},
	{name: "wind_peak_kt", group: weatherGroup, unit: quantity.Knots},
	{name: "rain_rate_mmh", group: weatherGroup, unit: nil},
	{name: "station_id", group: weatherGroup, unit: nil},
	{name: "station_channel", group: weatherGroup, unit: nil},
	{name: "packet_period_s", group: weatherGroup, unit: nil},
	{name: "packet_jitter_ms", group: weatherGroup, unit: nil},

	{name: "errors", group: radioGroup, unit: nil},
	{name: "frequency_offset_khz", group: radioGroup, unit: nil},
	{name: "flight_level", group: deviceGroup, unit: nil},
	{name: "power_dbm", group: deviceGroup, unit: nil},

	{name: "delay_s", group: senderGroup, unit: nil},
	{name: "rssi_dbm", group: senderGroup, unit: nil},
	{name: "snr_db", group: senderGroup, unit: nil},
	{name: "spreading_factor", group: senderGroup, unit: nil},
	{name: "gateways", group: senderGroup, unit: nil},

	{name: "cpu_load", group: receiverGroup, unit: nil},
	{name: "ram_free_mb", group: receiverGroup, unit: nil},
	{name: "ram_total_mb", group: receiverGroup, unit: nil},
	{name: "ntp_offset_ms", group: receiverGroup, unit: nil},
	{name: "ntp_correction_ppm", group: receiverGroup, unit: nil},
	{name: "cpu_temperature_c", group: receiverGroup, unit: nil},
	{name: "voltage_v", group: receiverGroup, unit: nil},
	{name: "current_a", group: receiverGroup, unit: nil},
	{name: "aircraft_visible", group: receiverGroup, unit: nil},
	{name: "aircraft_total", group: receiverGroup, unit: nil},
	{name: "latency_s", group: receiverGroup, unit: nil},
	{name: "rf_correction_ppm", group: receiverGroup, unit: nil},
	{name: "rf_fine_correction_ppm", group: receiverGroup, unit: nil},
	{name: "rf_noise_db", group: receiverGroup, unit: nil},
	{name: "senders_signal_db", group: receiverGroup, unit: nil},
	{name: "senders_messages", group: receiverGroup, unit: nil},
	{name: "good_senders_signal_db", group: receiverGroup, unit: nil},
	{name: "good_senders", group: receiverGroup, unit: nil},
	{name: "all_senders", group: receiverGroup, unit: nil},

	{name: "satellites", group: trackerGroup, unit: nil},
	{name: "fix_quality", group: trackerGroup, unit: nil},
	{name: "gps_signal_db", group: trackerGroup, unit: nil},
	{name: "gps_altitude_m", group: trackerGroup, unit: nil},
	{name: "temperature_c", group: trackerGroup, unit: nil},
	{name: "transmit_power_dbm", group: trackerGroup, unit: nil},
	{name: "noise_dbm", group: trackerGroup, unit: nil},
	{name: "packets_per_min", group: trackerGroup, unit: nil},
	{name: "uptime_min", group: trackerGroup, unit: nil},
	{name: "remote_uptime_min", group: trackerGroup, unit: nil},
	{name: "remote_sleep_min", group: trackerGroup, unit: nil},

	{name: "geoid_separation_m", group: lastGroup, unit: nil},
	{name: "coding_rate", group: lastGroup, unit: nil},
}

// Label identifies one of the text values that a beacon may have.
type Label uint8

// The labels that code refers to.
const (
	senderID Label = iota
	Registration
	realAddress
	versionLetter

	labelCount = len(labelTable)
)

type label struct {
	name  string
	group group
}

var labelTable = [...]label{
	senderID:      {name: "id", group: senderGroup},
	Registration:  {name: "registration", group: senderGroup},
	realAddress:   {name: "real_address", group: deviceGroup},
	versionLetter: {name: "version_letter", group: lastGroup},
	{name: "software_version", group: deviceGroup},
	{name: "platform", group: deviceGroup},
	{name: "flight_number", group: senderGroup},
	{name: "emitter_category", group: senderGroup},
	{name: "model", group: senderGroup},
	{name: "eui", group: senderGroup},
	{name: "gateway_id", group: senderGroup},
	{name: "fanet_type", group: senderGroup},
	{name: "position_source", group: senderGroup},
	{name: "fix", group: senderGroup},
	{name: "battery", group: senderGroup},
	{name: "name", group: trackerGroup},
	{name: "pilot", group: trackerGroup},
	{name: "pilot_id", group: trackerGroup},
	{name: "competition_id", group: trackerGroup},
	{name: "class", group: trackerGroup},
	{name: "base", group: trackerGroup},
	{name: "serial", group: trackerGroup},
	{name: "squawk", group: lastGroup},
	{name: "sync_word", group: lastGroup},
}

// HeightUnit returns the unit of altitudes and heights.
func (u Units) HeightUnit() *quantity.Unit {
	if u == Metric {
		return quantity.Metres
	}
	return quantity.Feet
}
