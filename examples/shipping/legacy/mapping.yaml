# All that it takes to federate agency.f90, which knows nothing of HLA.
version: 1
join: {lookahead: 0.05}
time: {unit: day, federation_unit: h, origin: 1, decimals: 2} # the first day is day 1

classes:
  BOOK:
    name: Agency
    fields:
      LBS: {name: stock, unit: lb, federation_unit: kg}
      CENTS: cash
  ORDR:
    name: Order
    fields: &trade
      PARTY: to
      LBS: {name: goods, unit: lb, federation_unit: kg}
      CENTS: money
  SHIP:
    name: Shipment
    fields: *trade

records:
  format: fixed
  from_tool: # FORMAT(A4, F8.2, A16, F14.4, I12)
    - op: update
      class: BOOK
      columns:
        - {text: BOOK, width: 4}
        - &day {name: time, width: 8}
        - &object {name: object, width: 16}
        - &lbs {name: LBS, width: 14, decimals: 4}
        - &cents {name: CENTS, width: 12}
    - op: send
      class: ORDR
      columns:
        - {text: ORDR, width: 4}
        - *day
        - &party {name: PARTY, width: 16}
        - *lbs
        - *cents
    - {op: send, class: SHIP, columns: [{text: SHIP, width: 4}, *day, *party, *lbs, *cents]}
    - {op: next, columns: [{text: WAIT, width: 4}, *day]}
    - {op: resign, columns: [{text: STOP}]}
  to_tool: # FORMAT(A4, F8.0, A16, F14.0, I12, A16), 70 columns in all
    - event: start
      columns: [{text: INIT, width: 4}, *day, {name: federate, width: 16}, {width: 14}, {name: seed, width: 12}, {width: 16}]
    - {event: reflect, class: BOOK, columns: [{text: BOOK, width: 4}, *day, *object, {width: 42}]}
    - {event: interaction, class: ORDR, columns: [{text: ORDR, width: 4}, *day, *party, *lbs, *cents, {name: from, width: 16}]}
    - {event: interaction, class: SHIP, columns: [{text: SHIP, width: 4}, *day, *party, *lbs, *cents, {width: 16}]}
    - {event: grant, columns: [{text: TIME, width: 4}, *day, {width: 58}]}
    - {event: end, columns: [{text: DONE, width: 4}, *day, {width: 58}]}
