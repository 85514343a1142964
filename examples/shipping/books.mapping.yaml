# The books have the trade, and not the chart's ports and ships.
version: 1
classes: {Agency: {name: Agency}, Order: {name: Order}, Shipment: {name: Shipment}}
