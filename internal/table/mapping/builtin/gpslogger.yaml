# GPSLogger for Android writes the values of Android's Location class, which are in SI units.
version: 1
name: GPSLogger
match: [time, lat, lon, elevation, accuracy, bearing, speed, satellites, provider]
records: beacons
fields:
  timestamp: time
  latitude: lat
  longitude: lon
  altitude_ft: {column: elevation, unit: m}
  course_deg: bearing
  speed_kt: {column: speed, unit: m/s}
