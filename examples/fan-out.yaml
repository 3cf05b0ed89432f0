# yaml-language-server: $schema=../docs/queueing-network.schema.json
# A search asks four shards and waits for all of them. Each shard has two replicas, which now and then pause.
# A shard that has had no answer after 15 ms asks its other replica too. To see the tail without that:
#   nudge sweep examples/fan-out.yaml --vary stations.search.hedge.times=0,1 --out hedging
unit: ms
until: 100000
warmup: 2000
period: 1000
arrivals:
  search: {exponential: 2.5}
stations:
  search:
    servers: 8
    service: {constant: 0.2}
    routing: fork
    next: [shard1, shard2, shard3, shard4]
    join: merge
    hedge: {after: 15, times: 1}
    cancel: true
    delay: 0.1
  shard1: {routing: shortest-queue, next: [replica1a, replica1b]}
  shard2: {routing: shortest-queue, next: [replica2a, replica2b]}
  shard3: {routing: shortest-queue, next: [replica3a, replica3b]}
  shard4: {routing: shortest-queue, next: [replica4a, replica4b]}
  replica1a: &replica
    servers: 2
    service: {lognormal: {mean: 4, sd: 2.5}}
    breakdown: {after: {exponential: 5000}, repair: {uniform: [50, 150]}}
    next: merge
    delay: 0.1
  replica1b: *replica
  replica2a: *replica
  replica2b: *replica
  replica3a: *replica
  replica3b: *replica
  replica4a: *replica
  replica4b: *replica
  merge: {servers: 2, service: {uniform: [0.5, 1.5]}}
