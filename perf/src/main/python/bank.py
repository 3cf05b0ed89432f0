"""The bank of dev.nudge.perf.Banks in SimPy. Prints how many customers came, and in how many seconds."""
import json
import random
import time

import simpy

CUSTOMERS = 100_000
GAP, SERVICE = 10.0, 12.0


def customer(env, counter):
    with counter.request() as turn:
        if turn in (yield turn | env.timeout(random.expovariate(1 / SERVICE))):
            yield env.timeout(random.expovariate(1 / SERVICE))


def door(env, counter):
    for _ in range(CUSTOMERS):
        env.process(customer(env, counter))
        yield env.timeout(random.expovariate(1 / GAP))


env = simpy.Environment()
env.process(door(env, simpy.Resource(env)))
began = time.perf_counter()
env.run()
print(json.dumps({"customers": CUSTOMERS, "wallSeconds": time.perf_counter() - began}))
