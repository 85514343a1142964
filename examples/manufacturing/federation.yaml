# A SimPy plant whose machines wear out, a controller that has them serviced in time,
# and a recorder. It needs python3 and SimPy. From the repository's root:
#
#   go run ./cmd/rtid run examples/manufacturing/federation.yaml
federation: manufacturing
fom: [manufacturing.xml]
until: 4800 # minutes: ten shifts
seed: 1
federates:
  - name: plant
    pipe: [python3, plant.py]
  - name: control
    run: [go, run, ./control, -wear, 0.5] # with -wear 2 it never steps in
  - name: recorder
    pipe: [python3, recorder.py]
