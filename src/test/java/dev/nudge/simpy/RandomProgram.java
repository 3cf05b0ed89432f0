package dev.nudge.simpy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A program of activities made from a seed, as nested lists that both {@link ProgramRunner} and the SimPy check in {@code
 * .ci} interpret. Its times are small whole numbers, so nearly everything ties.
 *
 * @param resources each a kind (fifo, priority or preemptive) and a capacity
 * @param stores each a kind (fifo, filter or priority) and a capacity
 * @param containers each a capacity and a level
 * @param scripts each a list of steps. The first {@code roots} start at time 0, and a script spawns only later ones.
 */
record RandomProgram(
        List<List<Object>> resources,
        List<List<Object>> stores,
        List<List<Object>> containers,
        List<List<Object>> scripts,
        int roots) {
    /** How many there are of each kind of thing, signals included. */
    static final int EACH = 2;

    static final int NO_TIMEOUT = -1;

    static RandomProgram of(long seed) {
        return new Maker(new SplittableRandom(seed)).make();
    }

    private static final class Maker {
        private final SplittableRandom random;
        private final int scripts;

        /** The kinds of step that this program favours, so that some programs crowd one kind of thing. */
        private final int[] kinds;

        Maker(SplittableRandom random) {
            this.random = random;
            this.scripts = random.nextInt(3, 10);
            this.kinds = random.ints(random.nextInt(3, 20), 0, 14).toArray();
        }

        RandomProgram make() {
            return new RandomProgram(
                    several(EACH, _ -> List.of(oneOf("fifo", "priority", "preemptive"), random.nextInt(1, 4))),
                    several(EACH, _ -> List.of(oneOf("fifo", "filter", "priority"), random.nextInt(1, 5))),
                    several(EACH, _ -> List.of(random.nextInt(6, 12), random.nextInt(7))),
                    several(scripts, script -> steps(script, random.nextInt(2, 12), 0)),
                    random.nextInt(2, scripts + 1));
        }

        /** A holder asks only for later resources, since SimPy refuses to let a process preempt itself. */
        private List<Object> steps(int script, int count, int firstResource) {
            return several(count, _ -> step(script, firstResource));
        }

        private Object step(int script, int firstResource) {
            int which = random.nextInt(EACH);
            return switch (random.nextInt(5) == 0 ? 0 : kinds[random.nextInt(kinds.length)]) {
                case 1 -> script + 1 < scripts ? List.of("spawn", random.nextInt(script + 1, scripts)) : hold();
                case 2 -> List.of("interrupt", random.nextInt(100));
                case 3, 4, 5 -> firstResource < EACH ? use(script, random.nextInt(firstResource, EACH)) : hold();
                case 6 -> List.of(oneOf("fire", "fire", "reset"), which);
                case 7, 8, 9, 10, 11, 12 -> List.of("wait", awaitable(2), timeout());
                case 13 -> List.of("start", List.of("put", which, random.nextInt(5)));
                default -> hold();
            };
        }

        private Object use(int script, int resource) {
            List<Object> body = steps(script, random.nextInt(3), resource + 1);
            return List.of(
                    "use", resource, random.nextInt(3), random.nextInt(3) > 0, timeout(), body, random.nextInt(4));
        }

        private Object awaitable(int depth) {
            int which = random.nextInt(EACH);
            return switch (random.nextInt(depth > 0 ? 13 : 11)) {
                case 0, 1 -> List.of("put", which, random.nextInt(5));
                case 2, 3 -> List.of("get", which, random.nextInt(1, 4));
                case 4, 5 -> List.of("fill", which, random.nextInt(1, 7));
                case 6, 7 -> List.of("drain", which, random.nextInt(1, 7));
                case 8 -> List.of("signal", which);
                case 9 -> List.of("join", random.nextInt(100));
                case 10 -> List.of("timeout", random.nextInt(4));
                default -> List.of(oneOf("any", "all"), several(random.nextInt(4), _ -> awaitable(depth - 1)));
            };
        }

        private Object hold() {
            return List.of("hold", random.nextInt(4));
        }

        private int timeout() {
            return random.nextInt(3) == 0 ? NO_TIMEOUT : random.nextInt(5);
        }

        private String oneOf(String... words) {
            return words[random.nextInt(words.length)];
        }

        private static <T> List<T> several(int count, IntFunction<T> maker) {
            return IntStream.range(0, count).mapToObj(maker).toList();
        }
    }
}
