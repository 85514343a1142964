# Agencies buy goods from one another for 25 days. They find their partners as the
# run goes, so one more agency is one more entry here.
# The federation counts hours, kilograms and cents. It needs python3 and gfortran.
# From the repository's root:
#
#   go run ./cmd/rtid run examples/shipping/federation.yaml
#
# To watch the ships, add: --http 127.0.0.1:8516 --paused --pace 12
federation: shipping
fom: [shipping.xml]
until: 720
seed: 1
federates:
  - name: antwerp
    run: [go, run, ./agency]
  - name: busan
    pipe: [python3, agency.py]
  - name: callao # counts days and pounds, in fixed columns
    run: [sh, legacy/run.sh, callao.out, callao.in]
    files: {in: callao.out, out: callao.in}
    mapping: legacy/mapping.yaml
  - name: durban
    run: [go, run, ./agency]
  - name: books
    record: books.csv
    mapping: books.mapping.yaml
  - name: chart # only draws
    pipe: [python3, chart.py]
    properties:
      ports: {antwerp: [4.4, 51.2], busan: [129.0, 35.1], callao: [-77.1, -12.1], durban: [31.0, -29.9]}
plan:
  objects:
    - {class: Port, x: position.east, y: position.north}
    - {class: Ship, x: position.east, y: position.north, colour: to}
