# Garmin's user.wpt has no header. Its columns are the name, a comment, the latitude and the longitude.
version: 1
name: Garmin's user waypoints
first_row: '^[A-Z0-9]*[A-Z][A-Z0-9 _-]*,[^,a-z]*,-?\d+\.\d+,-?\d+\.\d+,?$'
delimiter: ","
records: points
fields:
  name: 1
  description: 2
  latitude: 3
  longitude: 4
---
# A file with Garmin's extension may have lower-case letters too.
version: 1
name: Garmin's user waypoints
file: "*.wpt"
first_row: '^[^,]+,[^,]*, *-?\d+\.\d+, *-?\d+\.\d+,?$'
delimiter: ","
records: points
fields: {name: 1, description: 2, latitude: 3, longitude: 4}
