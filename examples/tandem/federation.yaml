# Line.xml, split over two federates. It gives the statistics of
#   workbench run Line.xml --seed 1 --replications 1
federation: tandem
until: 1000
seed: 1
federates:
  - name: front
    assembly: Front.xml
    lookahead: 0.5 # no cut takes less
    sends: {cutting.EndService: Handoff}
  - name: back
    assembly: Back.xml
    hears: {Handoff: painting.Arrival}
    publishes: [painting.idle]
