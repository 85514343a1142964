federation: stepping
fom: [model.xml]
until: 1
phases: 1
turns: true
federates:
  - {name: web, http: [python3, -B, stepping.py], step: 0.25, properties: {count: 3}}
  - {name: piped, pipe: [python3, -B, stepping.py], step: 0.1, properties: {count: 7}}
