"""Runs a random program in SimPy, as dev.nudge.simpy.ProgramRunner does in Nudge.

It follows docs/simpy.md where a SimPy user would have to take care: a request counts once it is triggered, and one that is
still queued when its wait ends is cancelled. With wake_after_cancel, a container then also serves those behind it."""
import simpy

MOST_ACTIVITIES = 40
NO_TIMEOUT = -1
RESOURCES = {"fifo": simpy.Resource, "priority": simpy.PriorityResource, "preemptive": simpy.PreemptiveResource}
STORES = {"fifo": simpy.Store, "filter": simpy.FilterStore, "priority": simpy.PriorityStore}


def trace_of(resources, stores, containers, scripts, roots, wake_after_cancel):
    runner = Runner(resources, stores, containers, scripts, wake_after_cancel)
    for script in range(roots):
        runner.spawn(script)
    runner.env.run()
    return runner.trace


class Runner:
    def __init__(self, resources, stores, containers, scripts, wake_after_cancel):
        self.env = env = simpy.Environment()
        self.resources = [RESOURCES[kind](env, capacity) for kind, capacity in resources]
        self.stores = [STORES[kind](env, capacity) for kind, capacity in stores]
        self.containers = [simpy.Container(env, capacity, level) for capacity, level in containers]
        self.signals = [env.event() for _ in resources]
        self.scripts, self.wake_after_cancel = scripts, wake_after_cancel
        self.processes, self.trace, self.items = [], [], 0

    def spawn(self, script):
        if len(self.processes) < MOST_ACTIVITIES:
            self.processes.append(self.env.process(self.run(len(self.processes), self.scripts[script])))

    def run(self, me, steps):
        for step in steps:
            try:
                outcome = yield from self.perform(me, *step)
            except simpy.Interrupt as interrupt:
                cause = interrupt.cause
                if isinstance(cause, tuple):
                    outcome = "interrupted for %d by %d" % cause
                else:
                    outcome = f"preempted since {cause.usage_since} by {self.processes.index(cause.by)}"
            self.log(me, f"{step[0]} {outcome or ''}")

    def perform(self, me, kind, what, *rest):
        if kind == "hold":
            yield self.env.timeout(what)
        elif kind == "spawn":
            self.spawn(what)
        elif kind == "interrupt":
            target = what % len(self.processes)
            if target != me and self.processes[target].is_alive:
                self.processes[target].interrupt((what, me))
        elif kind == "fire":
            if not self.signals[what].triggered:
                self.signals[what].succeed()
        elif kind == "reset":
            if self.signals[what].triggered:
                self.signals[what] = self.env.event()
        elif kind == "start":
            self.make(me, what, [])
        elif kind == "use":
            yield from self.use(me, self.resources[what], *rest)
        else:
            return (yield from self.wait(me, what, *rest))

    def use(self, me, resource, priority, preempts, timeout, body, hold):
        if type(resource) is simpy.Resource:
            request = resource.request()
        else:
            request = resource.request(priority, preempts and type(resource) is simpy.PreemptiveResource)
        with request:
            yield self.within(request, timeout)
            if request.triggered:
                self.log(me, "granted")
                yield from self.run(me, body)
                yield self.env.timeout(hold)

    def wait(self, me, what, timeout):
        leaves = []
        try:
            yield self.within(self.make(me, what, leaves), timeout)
        except simpy.Interrupt:
            self.cancel(leaves)
            raise
        self.cancel(leaves)
        return ",".join(self.outcome(*leaf) for leaf in leaves)

    def within(self, event, timeout):
        return event if timeout == NO_TIMEOUT else event | self.env.timeout(timeout)

    def make(self, me, what, leaves):
        kind, which, *rest = what
        if kind in ("any", "all"):
            parts = [self.make(me, part, leaves) for part in which]
            return self.env.any_of(parts) if kind == "any" else self.env.all_of(parts)
        if kind == "put":
            event = self.stores[which].put(1000 * rest[0] + self.items)
            self.items += 1
        elif kind == "get":
            store = self.stores[which]
            event = store.get(lambda item: item % rest[0] == 0) if type(store) is simpy.FilterStore else store.get()
        elif kind in ("fill", "drain"):
            event = (self.containers[which].put if kind == "fill" else self.containers[which].get)(*rest)
        elif kind == "signal":
            event = self.signals[which]
        elif kind == "join":
            target = which % len(self.processes)
            event = self.env.timeout(0) if target == me else self.processes[target]
        else:
            event = self.env.timeout(which)
        leaves.append((kind, which, event))
        return event

    def cancel(self, leaves):
        for kind, _, event in leaves:
            if kind in ("put", "get", "fill", "drain") and not event.triggered:
                event.cancel()
                if self.wake_after_cancel and kind in ("fill", "drain"):
                    self.wake(event.resource, kind == "fill")

    def wake(self, container, puts):
        queue = container.put_queue if puts else container.get_queue
        if queue and queue[0].amount <= (container.capacity - container.level if puts else container.level):
            self.env.timeout(0).callbacks.append(container._trigger_put if puts else container._trigger_get)

    def outcome(self, kind, which, event):
        if kind == "signal":
            event = self.signals[which]
        if not (event.processed if isinstance(event, simpy.Timeout) else event.triggered):
            return "no"
        return str(event.item) if kind == "put" else str(event.value) if kind == "get" else "yes"

    def log(self, me, what):
        state = []
        for resource, store, container in zip(self.resources, self.stores, self.containers):
            state += [resource.count, len(resource.queue), len(store.items), len(store.put_queue) + len(store.get_queue)]
            state += [container.level, len(container.put_queue) + len(container.get_queue)]
        self.trace.append(f"{self.env.now} {me} {what} | " + " ".join(map(str, state)))
