# The GeoJSON routes and waypoints of Enroute Flight Navigation.
version: 1
name: Enroute's GeoJSON
match: [TYP, CAT, NAM]
records: points
fields:
  ident: COD
  name: NAM
  kind: CAT
  type: {column: TYP, values: {AD: airfield}, default: unspecified}
  elevation_ft: {column: ELE, unit: m}
