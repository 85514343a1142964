# SUMO's vehicles at a junction that the traffic-light example's controller runs. It needs
# python3, sumo, netconvert and SUMO's Python tools. From the repository's root:
#
#   go run ./cmd/rtid run examples/sumo/federation.yaml
federation: sumo
fom: [../../fom/traffic.xml, sumo.xml]
until: 600 # seconds
seed: 1
federates:
  - name: lights
    run: [go, run, ../trafficlight/lights]
  - name: sumo
    pipe: [python3, traffic.py]
  - name: watcher
    run: [go, run, ./watcher]
