format: 1
model: queueing-network
unit: ms
until: 100
warmup: 10
arrivals:
  web: {exponential: 4}
customers: {db: 1}
stations:
  web: {servers: 2, service: {lognormal: {mean: 2, sd: 1}}, next: {db: 0.7}}
  db: {service: {uniform: [1, 2], shift: 0.5}, next: {web: 0.2}, delay: 0.5}
