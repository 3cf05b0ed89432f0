package dev.nudge.perf;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.FlushBarrier;
import dev.nudge.engine.kernel.queue.Calendar;
import dev.nudge.engine.kernel.queue.PayloadTable;
import dev.nudge.engine.kernel.queue.PendingEvents;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.settings.Settings;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What each part costs in instructions, with both ends on one thread. {@link Latencies} has the cost across cores. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 600, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
@State(Scope.Thread)
public class Parts {
    private static final int BATCH = 64;

    private final Duet duet = new Duet(Protocol.Barrier.TREE);
    private long time;

    @State(Scope.Thread)
    public static class Barriers {
        @Param
        public Protocol.Barrier kind;

        Duet duet;

        @Setup
        public void setUp() {
            duet = new Duet(kind);
        }
    }

    @State(Scope.Thread)
    public static class Switching {
        Carrier carrier;
        Coroutine coroutine;

        @Setup
        public void setUp() {
            carrier = new Carrier();
            coroutine = Coroutine.of(
                    () -> {
                        while (true) {
                            coroutine.suspend();
                        }
                    },
                    Thread.currentThread().getUncaughtExceptionHandler());
        }
    }

    @State(Scope.Thread)
    public static class Pending {
        @Param({"16", "16384", "1048576"})
        public int size;

        final Calendar calendar =
                new PendingEvents(0, 0, new PayloadTable(), (events, from, to) -> {}, Settings.DEFAULTS).calendar;
        final SplittableRandom random = new SplittableRandom(1);
        long count;

        @Setup
        public void setUp() {
            IntStream.range(0, size).forEach(i -> add(0));
        }

        void add(long now) {
            calendar.add(now + 1_000_000 + random.nextInt(2_000_000), 0, count++, 0);
        }
    }

    @Benchmark
    public long poke() {
        duet.posts.get(0).poke(1, duet.pokes, 0, ++time);
        duet.posts.get(0).dispatch();
        return duet.pokes.getAcquire(0);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public long messageInARingBatch() {
        for (int i = 0; i < BATCH; i++) {
            duet.send(0, ++time);
        }
        duet.posts.get(0).dispatch();
        duet.posts.get(1).collect(duet);
        return duet.sum;
    }

    @Benchmark
    public void barrierOfTwo(Barriers state) {
        state.duet.barriers.forEach(FlushBarrier::arrive);
        for (boolean first = false, second = false; !first || !second; ) {
            first = first || state.duet.poll(0);
            second = second || state.duet.poll(1);
        }
    }

    @Benchmark
    public void contextSwitch(Switching state) {
        state.coroutine.resume(state.carrier);
    }

    @Benchmark
    public void calendarHold(Pending state) {
        if (state.calendar.hasBefore(Long.MAX_VALUE)) {
            long now = state.calendar.events()[state.calendar.first()];
            state.calendar.removeFirst();
            state.add(now);
        }
    }
}
