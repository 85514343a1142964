federation: rally
fom: [rally.xml]
until: 5
federates:
  - name: left
    run: [go, run, .]
  - name: right
    run: [go, run, .]
