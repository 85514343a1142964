# A starter federation. Run it with:
#
#   rtid run federation.yaml
#
# Add --trace trace.jsonl to see every message, or --until 10 for a shorter run.
federation: starter
fom: [shop.xml] # what the federates can say to each other; paths start from this folder
until: 60       # the logical time at which the run ends
seed: 1         # the same seed gives the same run

federates:
  # Sends each row of a CSV file at its time.
  - name: customers
    play: orders.csv

  # Writes all that the others send to a CSV file.
  - name: log
    record: log.csv

  # A model in Python, which ships each order. With Python 3.9 or later, remove the
  # "#" from the next two lines. A program in any language can stand in its place.
  # - name: warehouse
  #   pipe: [python3, warehouse.py]
