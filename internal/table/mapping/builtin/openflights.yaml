# airports.dat has no header. Its columns are the ID, name, city, country, IATA code, ICAO code,
# latitude, longitude and elevation in feet, and then the time zone, the type and the source.
version: 1
name: OpenFlights' airports
first_row: '^\d+,"[^"]*","[^"]*","[^"]*",("\w*"|\\N),("\w*"|\\N),-?[\d.]+,-?[\d.]+,-?\d+,'
delimiter: ","
records: airports
published: true
missing: ['\N']
skip_rows: {13: [station, port]}
fields:
  ident: [6, 5]
  codes.icao: 6
  codes.iata: 5
  name: 2
  country: 4
  latitude: 7
  longitude: 8
  elevation_ft: {column: 9, unit: ft}
