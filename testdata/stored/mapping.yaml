version: 1
name: Stored strips
match: [Mark, Place]
file: "mapped*.csv"
delimiter: ";"
header_row: 2
records: airports
missing: [unknown]
skip_rows: {State: [shut]}
published: false
fields:
  ident: Mark
  name: {column: [Title, Place]}
  latitude: {column: Down, notation: dd.mm, hemisphere: S, decimal: comma}
  longitude: {degrees: Deg, minutes: Min, seconds: Sec, hemisphere: {column: Side}}
  elevation_ft: {column: Up, unit: {column: In}, on_error: warn}
  kind: {column: Sort, values: {pad: heliport}, default: airfield}
  country: {value: ZA}
runways:
  - {designation: Strip, length_ft: {column: Long, unit: m}, surface: {value: GRASS}}
frequencies:
  - {mhz: 14, type: {value: CTAF}}
---
version: 1
first_row: "^P[0-9]"
header_row: 0
records: points
fields:
  ident: 1
  coordinates: {column: 2, order: lon_lat}
