# One server with Poisson arrivals at 80% load. Theory gives a mean response of 40 ms.
model: queueing-network
unit: ms
until: 2000000
warmup: 10000
arrivals:
  server: {exponential: 10}
stations:
  server: {service: {exponential: 8}}
