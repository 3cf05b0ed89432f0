package dev.nudge.simpy;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Container;
import dev.nudge.Context;
import dev.nudge.Interrupt;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Signal;
import dev.nudge.Store;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs a {@link RandomProgram} in one PE. After each step it logs the time, the outcome and the state of everything. */
public final class ProgramRunner {
    private static final int MOST_ACTIVITIES = 40;

    public final List<String> trace = new ArrayList<>();

    private final RandomProgram program;
    private final List<Resource> resources = new ArrayList<>();
    private final List<Store<Integer>> stores = new ArrayList<>();
    private final List<Container> containers = new ArrayList<>();
    private final List<Signal> signals = new ArrayList<>();
    private final List<Activity> activities = new ArrayList<>();
    private Consumer<ProcessContext> afterStep = _ -> {};
    private int items;

    public ProgramRunner(long seed) {
        this.program = RandomProgram.of(seed);
    }

    /** Makes the program's things, and spawns its first activities. Each calls {@code afterStep} after each of its steps. */
    public void start(Context pe, Consumer<ProcessContext> afterStep) {
        this.afterStep = afterStep;
        for (int i = 0; i < RandomProgram.EACH; i++) {
            List<Object> store = program.stores().get(i);
            List<Object> container = program.containers().get(i);
            resources.add(pe.resource("resource", number(program.resources().get(i), 1)));
            stores.add(
                    store.getFirst().equals("priority")
                            ? pe.store("store", number(store, 1), Comparator.<Integer>naturalOrder())
                            : pe.store("store", number(store, 1)));
            containers.add(pe.container("container", number(container, 0), number(container, 1)));
            signals.add(pe.signal("signal"));
        }
        for (int script = 0; script < program.roots(); script++) {
            spawn(pe, script);
        }
    }

    /** Interrupts one of the activities, chosen by any number. */
    public void interrupt(long number) {
        activities.get(Math.floorMod(number, activities.size())).interrupt(number);
    }

    RandomProgram program() {
        return program;
    }

    private void spawn(Context pe, int script) {
        int id = activities.size();
        if (id < MOST_ACTIVITIES) {
            activities.add(
                    pe.spawnServer("script", me -> run(me, id, program.scripts().get(script))));
        }
    }

    private void run(ProcessContext pe, int id, List<?> steps) {
        for (Object each : steps) {
            List<?> step = (List<?>) each;
            String outcome;
            try {
                outcome = perform(pe, id, step);
                afterStep.accept(pe);
            } catch (Interrupt interrupt) {
                outcome = (interrupt.cause() instanceof Resource.Request lost
                                ? "preempted since " + lost.value()
                                : "interrupted for " + interrupt.cause())
                        + " by " + interrupt.by().map(activities::indexOf).orElse(-1);
            }
            log(pe, id, step.getFirst() + " " + outcome);
        }
    }

    private String perform(ProcessContext pe, int id, List<?> step) {
        switch ((String) step.getFirst()) {
            case "hold" -> pe.hold(number(step, 1));
            case "spawn" -> spawn(pe, number(step, 1));
            case "interrupt" -> {
                if (number(step, 1) % activities.size() != id) {
                    interrupt(number(step, 1));
                }
            }
            case "fire" -> signals.get(number(step, 1)).fire();
            case "reset" -> signals.get(number(step, 1)).reset();
            case "start" -> make(pe, id, (List<?>) step.get(1), new ArrayList<>());
            case "use" -> use(pe, id, step);
            default -> {
                List<Awaitable<?>> leaves = new ArrayList<>();
                await(make(pe, id, (List<?>) step.get(1), leaves), number(step, 2));
                return leaves.stream().map(ProgramRunner::outcome).collect(Collectors.joining(","));
            }
        }
        return "";
    }

    private void use(ProcessContext pe, int id, List<?> step) {
        Resource resource = resources.get(number(step, 1));
        Object kind = program.resources().get(number(step, 1)).getFirst();
        int priority = kind.equals("fifo") ? 0 : number(step, 2);
        boolean preempts = kind.equals("preemptive") && (Boolean) step.get(3);
        try (Resource.Request request = preempts ? resource.requestPreempting(priority) : resource.request(priority)) {
            if (await(request, number(step, 4))) {
                log(pe, id, "granted");
                run(pe, id, (List<?>) step.get(5));
                pe.hold(number(step, 6));
            }
        }
    }

    private Awaitable<?> make(ProcessContext pe, int id, List<?> what, List<Awaitable<?>> leaves) {
        if (what.get(1) instanceof List<?> parts) {
            List<Awaitable<?>> made = new ArrayList<>();
            parts.forEach(part -> made.add(make(pe, id, (List<?>) part, leaves)));
            return what.getFirst().equals("any") ? pe.anyOf(made) : pe.allOf(made);
        }
        int which = number(what, 1);
        Awaitable<?> leaf = switch ((String) what.getFirst()) {
            case "put" -> stores.get(which).requestPut(1000 * number(what, 2) + items++);
            case "get" ->
                program.stores().get(which).getFirst().equals("filter")
                        ? stores.get(which).requestGet(item -> item % number(what, 2) == 0)
                        : stores.get(which).requestGet();
            case "fill" -> containers.get(which).requestPut(number(what, 2));
            case "drain" -> containers.get(which).requestGet(number(what, 2));
            case "signal" -> signals.get(which);
            case "join" -> which % activities.size() == id ? pe.timeout(0) : activities.get(which % activities.size());
            default -> pe.timeout(which);
        };
        leaves.add(leaf);
        return leaf;
    }

    private void log(ProcessContext pe, int id, String what) {
        StringBuilder line = new StringBuilder(pe.now() + " " + id + " " + what + " |");
        for (int i = 0; i < RandomProgram.EACH; i++) {
            line.append(' ').append(resources.get(i).inUse());
            line.append(' ').append(resources.get(i).queueLength());
            line.append(' ').append(stores.get(i).size());
            line.append(' ').append(stores.get(i).queueLength());
            line.append(' ').append(containers.get(i).level());
            line.append(' ').append(containers.get(i).queueLength());
        }
        trace.add(line.toString());
    }

    private static boolean await(Awaitable<?> awaitable, int timeout) {
        if (timeout != RandomProgram.NO_TIMEOUT) {
            return awaitable.await(timeout);
        }
        awaitable.await();
        return true;
    }

    private static String outcome(Awaitable<?> leaf) {
        return !leaf.isDone() ? "no" : leaf.value() instanceof Integer item ? item.toString() : "yes";
    }

    private static int number(List<?> list, int index) {
        return (Integer) list.get(index);
    }
}
