# The titles of user_waypoints.csv vary, and the header may be missing.
version: 1
name: ForeFlight's user waypoints
match: [WAYPOINT_NAME, Waypoint description]
records: points
fields:
  name: WAYPOINT_NAME
  description: Waypoint description
  latitude: [Latitude, Lat]
  longitude: [Longitude, Long, Lon]
  elevation_ft: {column: [Elevation, Elev], unit: ft}
---
version: 1
name: ForeFlight's user waypoints
file: user_waypoints.csv
first_row: '^[^,]+,("[^"]*"|[^,]*), *-?\d+\.\d+, *-?\d+\.\d+(,[-\d. ]*)?$'
delimiter: ","
records: points
fields:
  name: 1
  description: 2
  latitude: 3
  longitude: 4
  elevation_ft: {column: 5, unit: ft}
