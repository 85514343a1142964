version: 1
join: {federation: road, name: trucks, fom: [road.xml], lookahead: 1}
time: {unit: min, decimals: 0}
classes:
  TRUCK:
    name: Vehicle
    fields:
      KNOTS: {name: speed, unit: kn, federation_unit: m/s}
      MODE: {name: state, codes: {1: Idle, 2: Moving}, default: 1}
      X: {name: position.x, unit: ft, federation_unit: m}
    constants: {position.y: 0}
  HORN: {name: Honk, fields: {DB: volume}}
records:
  format: blanks
  from_tool:
    - {op: update, class: TRUCK, columns: [{text: POS}, time, object, X, KNOTS, MODE]}
    - {op: next, columns: [{text: WAIT}, time]}
  to_tool:
    - {event: interaction, class: HORN, columns: [{text: HORN}, time, DB]}
    - {event: grant, columns: [{text: NOW}, time]}
    - {event: end, columns: [{text: END}, time]}
    - {event: error, columns: [{text: BAD}, message]}
