# A ship shells a column that marches inland, and the column jams some of the shells.
# The two models have different units, and share one event queue. It needs python3.
# From the repository's root:
#
#   go run ./cmd/rtid run examples/joint/federation.yaml
#
# There is no FOM, as scheduled events need no classes. The federation counts hours,
# knots and nautical miles. There is no until either: the land model sets the end.
federation: joint
turns: true
seed: 1
federates:
  - name: sea
    run: [go, run, ./sea]
    properties: {offshore: 20, knots: 16, range: 12, reload: 0.25, flight: 0.05}
    # An event goes to its owner, and then to those that listen. These are the federation's names.
    listens: [{to: land, events: [Position, Jam]}]
  - name: land # counts minutes and kilometres
    http: [python3, land.py] # it posts its requests to a web service of its own
    mapping: land.mapping.yaml
    properties: {trucks: 12, speed: 9, cover: 15, jamming: 0.5}
    listens: [{to: sea, events: [Launch, Strike]}] # nobody hears the sea's Ready
