federation: quay
fom: [freight.xml]
until: 20
turns: true
phases: 1
federates:
  - name: crane
    run: [./crane]
    properties: {lift: 1.5, goods: [tea, rice]}
    listens: [{to: clerk}]
  - name: clerk
    run: [./clerk]
    step: 2
    properties: {serial: 7}
    listens: [{to: crane, events: [Lift]}]
