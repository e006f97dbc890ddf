# datasets/airport-codes is derived from OurAirports. Its editions differ in the order of the
# coordinates, so that is left to inference.
version: 1
name: datasets/airport-codes
match: [ident, type, name, elevation_ft, iso_country, gps_code, coordinates]
records: airports
published: true
fields:
  ident: ident
  codes.icao: icao_code
  codes.gps: gps_code
  codes.local: local_code
  codes.iata: iata_code
  name: name
  kind: {column: type, values: {balloonport: unspecified}}
  coordinates: coordinates
  elevation_ft: {column: elevation_ft, unit: ft}
  country: iso_country
