# The land model's names and units, and the federation's. Its event march is not
# listed, so only its time is converted.
time: {unit: min, federation_unit: h}
events:
  report:
    name: Position
    args:
      km: {name: inland, unit: km, federation_unit: nmi}
      kph: {name: speed, unit: km/h, federation_unit: kn}
  incoming: Launch
  jam: Jam
  impact:
    name: Strike
    args:
      km: {name: inland, unit: km, federation_unit: nmi}
