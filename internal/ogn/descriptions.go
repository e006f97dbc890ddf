package ogn

import (
	"avtool/internal/geo"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record"
)

// Descriptions describe the fields of a beacon, which tracks and flights share.
var Descriptions = record.Descriptions{
	"kind":           "The type of line. An APRS packet of a type that OGN does not use has the kind \"other\".",
	"source":         "The sender's name. For an Airmate beacon it is AIR and the address.",
	"tocall":         "The APRS destination, which names the sender's network. Airmate's is OGAIRM.",
	"version":        "The version of the format, which follows the tocall.",
	"version_letter": "A letter in place of the version, as in the template of Airmate's specification.",
	"path":           "The stations that relayed the line.",
	"receiver":       "The station that heard the sender, which ends the path.",
	"time":           "The time of day in UTC. A record may give timestamp instead.",
	"day":            "The day of the month, if the line has one.",
	"timestamp":      "The date and time, if the date is known.",
	"symbol":         "The APRS symbol, as two characters.",
	"comment":        "The words of the line that are not fields, in order.",

	"course":        "The true course over the ground. North is 360. A course needs a speed.",
	"speed":         "The speed over the ground. A speed needs a course.",
	"altitude":      "The altitude above sea level.",
	"address":       "The aircraft's address, as six hexadecimal digits.",
	"address_type":  "Who assigned the address. An address is unique only within its type.",
	"aircraft_type": "The type of aircraft.",
	"stealth":       "True if the aircraft has FLARM's stealth mode on.",
	"no_track":      "True if the pilot has asked not to be tracked.",
	"climb":         "The rate of climb.",
	"turn":          "The rate of turn to the right. One rot is 3 degrees a second.",

	"gps_horizontal":   "The horizontal accuracy of the position.",
	"gps_vertical":     "The vertical accuracy of the position.",
	"signal_db":        "The signal-to-noise ratio at the receiver.",
	"errors":           "The number of bit errors that the receiver corrected.",
	"frequency_offset": "The error of the sender's frequency.",
	"real_address":     "The device's own address, if it transmits another.",
	"software_version": "The version of the sender's software.",
	"hardware_version": "The version of the sender's hardware.",
	"platform":         "The computer on which a receiver runs.",
	"flight_level":     "The pressure altitude, in hundreds of feet.",
	"power":            "The sender's transmitting power, as the receiver estimates it.",
	"heard":            "The last four digits of the addresses that this aircraft hears.",

	"id":               "The id of a network that does not use addresses.",
	"id_reserved":      "The reserved bits of Naviter's id.",
	"registration":     "The aircraft's registration, from the line or from --ddb.",
	"flight_number":    "The flight number or callsign, from ADS-B.",
	"emitter_category": "The ADS-B emitter category, such as A1.",
	"squawk":           "The transponder code.",
	"model":            "The model of aircraft or tracker that the sender states.",
	"eui":              "The identifier of a LoRaWAN device.",
	"gateway_id":       "The identifier of the LoRaWAN gateway.",
	"fanet_type":       "The type code of a FANET sender.",
	"position_source":  "How LiveTrack24 got the position, such as GPS.",
	"fix":              "Whether the position is 2D or 3D.",
	"battery":          "The state of a SPOT tracker's battery.",
	"delay":            "How long the position was held back before it was sent.",
	"rssi":             "The strength of a LoRa signal.",
	"snr":              "The signal-to-noise ratio of a LoRa signal.",
	"spreading_factor": "The LoRa spreading factor.",
	"coding_rate":      "The LoRa coding rate.",
	"sync_word":        "The LoRa sync word, in hexadecimal.",
	"gateways":         "The number of gateways that heard the packet.",

	"cpu_load":            "The load on the receiver's processor.",
	"ram_free":            "The receiver's free memory.",
	"ram_total":           "The receiver's total memory.",
	"ntp_offset":          "The error of the receiver's clock.",
	"ntp_correction":      "The correction to the rate of the receiver's clock.",
	"cpu_temperature":     "The temperature of the receiver's processor.",
	"voltage":             "The supply voltage.",
	"current":             "The supply current.",
	"aircraft_visible":    "The number of aircraft that the receiver passed on in the last hour.",
	"aircraft_total":      "The number of aircraft that the receiver heard in the last hour.",
	"latency":             "The delay between the receiver and the server.",
	"rf_correction":       "The configured correction to the receiver's frequency.",
	"rf_fine_correction":  "The automatic correction to the receiver's frequency.",
	"rf_noise":            "The noise at the receiver's input.",
	"senders_signal":      "The average signal of all senders, as it would be at 10 km.",
	"senders_messages":    "The number of messages in that average.",
	"good_senders_signal": "The average signal of the good senders, as it would be at 10 km.",
	"good_senders":        "The number of senders with a good signal.",
	"all_senders":         "The number of all senders.",
	"geoid_separation":    "The height of sea level above the WGS 84 ellipsoid.",

	"name":            "The name that a tracker or a station states.",
	"pilot":           "The pilot's name, as a tracker states it.",
	"pilot_id":        "The pilot's number, as a tracker states it.",
	"competition_id":  "The competition number, as a tracker states it.",
	"class":           "The competition class, as a tracker states it.",
	"base":            "The home airfield, as a tracker states it.",
	"serial":          "The serial number that a tracker states.",
	"satellites":      "The number of satellites that a tracker uses.",
	"fix_quality":     "The quality of a tracker's fix: 0 for none, 1 for GPS or 2 for differential GPS.",
	"gps_signal":      "The strength of the satellites' signals.",
	"gps_altitude":    "A tracker's altitude, in its status.",
	"temperature_c":   "The temperature that a tracker measures.",
	"transmit_power":  "The power with which a tracker transmits.",
	"noise":           "The noise at a tracker's input.",
	"packets_per_min": "The number of packets that a tracker receives in a minute.",
	"uptime":          "How long the station has been running.",
	"remote_uptime":   "How long the station's remote unit has been running.",
	"remote_sleep":    "How long the station's remote unit has been asleep.",
	"time_synced":     "True if the station's clock is synchronised.",

	"wind_direction":  "The direction from which the wind blows.",
	"wind_speed":      "The average wind speed.",
	"wind_gust":       "The strongest gust, in a weather report.",
	"wind_peak":       "The strongest gust, in a weather station's status.",
	"temperature_f":   "The air temperature.",
	"rain_1h":         "The rain in the last hour.",
	"rain_24h":        "The rain in the last 24 hours.",
	"rain_today":      "The rain since midnight.",
	"rain_rate":       "The rate at which rain is falling.",
	"snow_24h":        "The snow in the last 24 hours.",
	"humidity":        "The relative humidity.",
	"pressure":        "The air pressure.",
	"luminosity":      "The solar radiation.",
	"station_id":      "The number of a Davis weather station.",
	"station_channel": "The radio channel of a Davis weather station.",
	"packet_period":   "The time between a weather station's packets.",
	"packet_jitter":   "The variation in that time.",

	"competition_number": "The competition number, from --ddb.",
	"aircraft_model":     "The model of aircraft, from --ddb.",
	"tracked":            "True if the owner allows tracking, from --ddb.",
	"identified":         "True if the owner allows identification, from --ddb.",

	"distance":    "The distance over the ground from the receiver, with --range.",
	"bearing":     "The true bearing from the receiver, with --range.",
	"signal_10km": "The signal as it would be at 10 km, with --range.",
}

// Example returns a typical Airmate beacon, for a template.
func Example() Beacon {
	b := Beacon{
		Time:         opt.Of(quantity.HMS(10, 15, 30)),
		Position:     record.CoordinatesOf(geo.Point{Lat: 44.1, Lon: 6.2}),
		Address:      opt.Of(Address(0xF00001)),
		AircraftType: opt.Of(Powered),
	}
	for m, value := range map[Measure]float64{Course: 90, Speed: 100, Altitude: 4500, Climb: 200} {
		b.measures[m] = opt.Of(value)
	}
	return b
}
