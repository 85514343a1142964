# Cargo goes to a theatre by sea and air. A stepped lift model and an event-driven port
# model share the ships and berths, so a backlog at the main port makes ships divert to
# the spare one. The run also gives the outcome of the same two models one after the
# other, in which no ship can know of a backlog. From the repository's root:
#
#   go run ./cmd/rtid run examples/mobility/federation.yaml
#
# As a study of what another berth is worth:
#
#   go run ./cmd/rtid run examples/mobility/federation.yaml --replications 20 --sweep port.berths=1,2,3,4
federation: mobility
fom: [mobility.xml]
until: 30 # days
seed: 1
# Before time begins: in phase 1 the port sends its berths, and in phase 2 the lift sends
# its ships and the schedule that it gives alone.
phases: 2
federates:
  - name: lift
    run: [go, run, ./lift]
    step: 0.05 # a twentieth of a day
    properties:
      ships: 24 # of 5,000 tonnes; two sail each day
      air_tonnes: 8000 # flown in at 400 a day
      divert_at: 1 # ships waiting for each berth of the main port
  - name: port
    run: [go, run, ./port]
    properties:
      berths: 2 # at the main port
      spare_berths: 1
      unloading_days: 2 # for a ship, on average
