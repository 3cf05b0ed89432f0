# A web tier with a cache in front of a database, whose service times are drawn from a file.
model: queueing-network
unit: ms
until: 3600000
warmup: 10000
arrivals:
  web: {exponential: 4}
stations:
  web: {servers: 4, service: {lognormal: {mean: 8, sd: 6}}, next: {cache: 0.9}, delay: 0.2}
  cache: {service: {uniform: [0.5, 1.5]}, next: {db: 0.35}, delay: 0.5}
  db: {servers: 2, service: {empirical: db-times.csv}, next: {web: 0.2}, delay: 0.5}
