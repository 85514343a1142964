# Agencies buy goods from one another for 25 days. They find their partners as the
# run goes, so one more agency is one more entry here.
# The federation counts hours, kilograms and cents.
federation: shipping
fom: [shipping.xml]
until: 720
seed: 1
federates:
  - name: antwerp
    run: [go, run, ./agency]
  - name: busan
    pipe: [python3, agency.py]
  - name: callao # counts days and pounds, in fixed columns
    run: [sh, legacy/run.sh, callao.out, callao.in]
    files: {in: callao.out, out: callao.in}
    mapping: legacy/mapping.yaml
  - name: durban
    run: [go, run, ./agency]
  - name: books
    record: books.csv
