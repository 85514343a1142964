# The same on one shared event queue, which needs no lookahead.
federation: tandem
until: 1000
seed: 1
turns: true
federates:
  - name: front
    assembly: Front.xml
    sends: {cutting.EndService: Handoff}
  - name: back
    assembly: Back.xml
    hears: {Handoff: painting.Arrival}
    publishes: [painting.idle]
