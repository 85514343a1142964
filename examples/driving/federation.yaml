# A driven car brakes, and the simulated traffic behind it reacts. The run keeps to the
# wall clock, as a person at the wheel needs, so it takes ten seconds. From the
# repository's root:
#
#   go run ./cmd/rtid run examples/driving/federation.yaml
federation: driving
fom: [driving.xml]
until: 10 # seconds
pace: 1 # of them in each second of the wall clock; without it the results are the same
phases: 2 # in the first the driver says where it starts, and in the second the traffic lines up behind
federates:
  - name: driver # stands for a driving simulator
    run: [go, run, ./driver]
    # A real simulator is started by its operator. With the next line, rtid run prints the
    # environment that it needs, and waits for it to join:
    # external: true
    step: 0.02
    properties:
      speed: 25 # m/s at the start
      script: # from each time on, the pedals give this many m/s²
        - {at: 2, acceleration: -5}
        - {at: 5, acceleration: 0}
  - name: traffic
    run: [go, run, ./traffic]
    step: 0.1
    properties:
      cars: 4
      desired_speed: 33 # m/s
      headway: 1.2 # seconds that a driver likes to keep from the car ahead
