# Little Navmap's userpoints: an export with its header, one without, and a copy of the table in its window.
version: 1
name: Little Navmap's userpoints
match: [Type, Name, Ident, Latitude, Longitude, Magnetic Declination]
records: points
fields:
  ident: Ident
  name: Name
  description: Description
  kind: Type
  latitude: Latitude
  longitude: Longitude
  elevation_ft: {column: Elevation, unit: ft}
---
version: 1
name: Little Navmap's userpoints
first_row: '^[A-Z]\w*,("[^"]*"|[^,"]*),[^,]*,-?\d+\.\d+,-?\d+\.\d+,[-\d.]*,[-\d.]*,.*,.*,'
delimiter: ","
records: points
fields:
  ident: 3
  name: 2
  description: 9
  kind: 1
  latitude: 4
  longitude: 5
  elevation_ft: {column: 6, unit: ft}
---
version: 1
name: Little Navmap's userpoints
match: [Type, Last Change, Ident, Name, Tags, Longitude, Latitude]
records: points
fields:
  ident: Ident
  name: Name
  description: Remarks
  kind: Type
  latitude: Latitude
  longitude: Longitude
  elevation_ft: [Elevation ft, Elevation m]
