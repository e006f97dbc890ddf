# mwgg/Airports is one JSON object, keyed by ICAO code or local code.
version: 1
name: mwgg/Airports
match: [icao, iata, name, city, country, elevation, lat, lon, tz]
records: airports
published: true
fields:
  ident: icao
  codes.gps: icao
  codes.iata: iata
  name: name
  latitude: lat
  longitude: lon
  elevation_ft: {column: elevation, unit: ft}
  country: country
