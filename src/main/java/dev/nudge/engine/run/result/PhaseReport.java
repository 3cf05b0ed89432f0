package dev.nudge.engine.run.result;

import dev.nudge.Result;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The counters of one phase. One thread fills it in, while no worker runs. */
public final class PhaseReport implements Result.Phase {
    private static final int PAGE = 1024;

    private final String name;
    private final IntToLongFunction deliveriesTo;
    private final PeDirectory directory;
    private final Counts totals = Counts.all();

    /** A column per counter, by PE, in pages. A page is made when first added to: most counts go to few PEs. */
    private final Map<Counter, long[] @Nullable []> columns = new EnumMap<>(Counter.class);

    private double wallSeconds;

    /** Starts a phase. The function gives the deliveries to a PE since the run began. */
    public PhaseReport(Wiring wiring, IntToLongFunction deliveriesTo) {
        this.deliveriesTo = deliveriesTo;
        name = wiring.name();
        directory = wiring.directory();
        addDeliveries(-1);
    }

    /** Adds to the time during which workers ran. */
    public void spent(long nanos) {
        wallSeconds += nanos / 1e9;
    }

    /** Ends the phase. */
    public void close() {
        addDeliveries(1);
    }

    /** Adds the counts of a PE. */
    public void add(int pe, Counts counts) {
        for (Counter counter : Counter.PER_PE) {
            add(pe, counter, counts.get(counter));
        }
    }

    /** Adds to the count of a PE. */
    public void add(int pe, Counter counter, long amount) {
        if (amount != 0) {
            page(column(counter), pe)[pe % PAGE] += amount;
            totals.add(counter, amount);
        }
    }

    /** Adds the counts that belong to no PE. */
    public void addRunWide(Counts counts) {
        Counter.RUN_WIDE.forEach(counter -> totals.add(counter, counts.get(counter)));
    }

    /** The counters of several phases, summed. */
    public static Map<String, Long> sum(List<PhaseReport> phases) {
        return byKey(
                Counter.ALL,
                counter -> phases.stream()
                        .mapToLong(phase -> phase.totals.get(counter))
                        .sum());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public double wallSeconds() {
        return wallSeconds;
    }

    @Override
    public Map<String, Long> counters() {
        return byKey(Counter.ALL, totals::get);
    }

    @Override
    public Map<String, Long> counters(String pe) {
        int id = directory.idOf(pe).orElseThrow(() -> new IllegalArgumentException("there is no PE \"" + pe + "\""));
        return byKey(Counter.PER_PE, counter -> {
            long[] @Nullable [] column = columns.get(counter);
            long[] page = column == null ? null : column[id / PAGE];
            return page == null ? 0 : page[id % PAGE];
        });
    }

    /** A PE's reads are the growth of the delivery count that the digest needs anyway, so they cost nothing. */
    private void addDeliveries(int sign) {
        long[] @Nullable [] reads = column(Counter.READS);
        for (int pe = 0; pe < directory.size(); pe++) {
            long deliveries = sign * deliveriesTo.applyAsLong(pe);
            page(reads, pe)[pe % PAGE] += deliveries;
            totals.add(Counter.READS, deliveries);
        }
    }

    private long[] @Nullable [] column(Counter counter) {
        return columns.computeIfAbsent(counter, _ -> new long[Math.ceilDiv(directory.size(), PAGE)][]);
    }

    private long[] page(long[] @Nullable [] column, int pe) {
        long[] page = column[pe / PAGE];
        if (page == null) {
            page = new long[Math.min(PAGE, directory.size())];
            column[pe / PAGE] = page;
        }
        return page;
    }

    private static Map<String, Long> byKey(List<Counter> counters, ToLongFunction<Counter> count) {
        Map<String, Long> map = new LinkedHashMap<>();
        counters.forEach(counter -> map.put(counter.key(), count.applyAsLong(counter)));
        return Collections.unmodifiableMap(map);
    }
}
