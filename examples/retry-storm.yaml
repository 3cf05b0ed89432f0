# yaml-language-server: $schema=../docs/queueing-network.schema.json
# A service at 80% load loses three of its four servers for ten seconds, from time 100. Clients time out and retry, which
# multiplies the load. When the servers return, every request waits longer than its timeout, so the storm never ends.
# Serving the newest request first ends it: --set stations.service.discipline=lifo
unit: s
until: 300
warmup: 10
period: 2
arrivals:
  client: {rate: 160}
stations:
  client:
    next: service
    timeout: 1
    retry: {times: 2, backoff: {uniform: [0, 0.2]}, factor: 2}
  service:
    servers: {0: 4, 100: 1, 110: 4}
    capacity: 2000
    service: {exponential: 0.02}
