# A junction with a pedestrian crossing, as three processes. From the repository's root:
#
#   go run ./cmd/rtid run examples/trafficlight/federation.yaml
#
# To watch it, add: --http 127.0.0.1:8516 --paused --pace 5
federation: traffic
fom: [../../fom/traffic.xml]
until: 3600 # seconds
seed: 1
federates:
  - name: lights
    run: [go, run, ./lights]
  - name: cars
    run: [go, run, ./cars]
    properties: {draw_every: 1} # second
  - name: pedestrians
    run: [go, run, ./pedestrians]
plan: # in metres
  objects:
    - {class: Car, x: place.x, y: place.y, colour: stopped}
    - {class: Signal, x: -6, y: 7, colour: main}
    - {class: Signal, x: 7, y: -7, colour: side}
  lines: # the kerbs, the stop lines and the crossing
    - [-70, 4, 30, 4]
    - [-70, -4, -4, -4, -4, -30]
    - [30, -4, 4, -4, 4, -30]
    - [-6, 4, -6, 0]
    - [-4, -6, 0, -6]
    - [14, 4, 14, -4]
    - [18, 4, 18, -4]
