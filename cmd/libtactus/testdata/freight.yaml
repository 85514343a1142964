federation: freight
fom: [freight.xml]
until: 20
seed: 1
federates:
  - name: truck
    run: [./truck]
  - name: depot
    run: [./depot]
