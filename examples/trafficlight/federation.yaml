# A junction with a pedestrian crossing, as three processes. From the repository's root:
#
#   go run ./cmd/rtid run examples/trafficlight/federation.yaml
federation: traffic
fom: [../../fom/traffic.xml]
until: 3600 # seconds
seed: 1
federates:
  - name: lights
    run: [go, run, ./lights]
  - name: cars
    run: [go, run, ./cars]
  - name: pedestrians
    run: [go, run, ./pedestrians]
