# Brazil's civil aviation agency. Its lists give elevations and lengths in metres, but do not say so.
version: 1
name: ANAC's list of aerodromes
match: [Código OACI, CIAD, Latitude, Longitude]
records: airports
published: true
fields:
  ident: [Código OACI, CIAD]
  codes.icao: Código OACI
  name: Nome
  latitude: [Latitude, LATGEOPOINT]
  longitude: [Longitude, LONGEOPOINT]
  elevation_ft: {column: Altitude, unit: m}
  kind: {value: airfield}
  country: {value: BR}
runways:
  - designation: Designação 1
    length_ft: {column: Comprimento 1, unit: m}
    width_ft: {column: Largura 1, unit: m}
    surface: Superfície 1
  - designation: Designação 2
    length_ft: {column: Comprimento 2, unit: m}
    width_ft: {column: Largura 2, unit: m}
    surface: Superfície 2
---
version: 1
name: ANAC's list of the world's aerodromes
match: [SIGLA IATA AERODROMO, PAÍS AERÓDROMO, latitude, longitude]
records: airports
published: true
missing: [N/I, "..."]
fields:
  ident: [icao, SIGLA ICAO AERODROMO]
  codes.icao: [icao, SIGLA ICAO AERODROMO]
  codes.iata: SIGLA IATA AERODROMO
  name: [nome, NOME AERÓDROMO]
  latitude: latitude
  longitude: longitude
  country: PAÍS AERÓDROMO
