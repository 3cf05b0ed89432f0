package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A station as its file describes it. Times are in the file's unit.
 *
 * @param capacity the most customers present, or {@link #UNLIMITED}
 * @param blocks whether those who find it full wait at the station before
 * @param call how it waits for replies from the stations after it, if it does
 * @param onFailure the index of the station for those who are lost here, renege, or make a call that fails
 * @param delay the travel time to the next station
 * @param treatments one for each class of customers
 */
public record StationSpec(
        String name,
        Staffing staffing,
        int capacity,
        boolean blocks,
        Discipline discipline,
        Batch batch,
        Routing routing,
        @Nullable CallSpec call,
        OptionalInt onFailure,
        double delay,
        List<Treatment> treatments,
        List<ArrivalSpec> arrivals) {
    /** Stands for infinite servers or capacity. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    /** Who is served next. */
    public enum Discipline {
        FIFO,
        LIFO,
        PRIORITY,
        PREEMPTIVE,
        SHARING;

        public boolean usesPriorities() {
            return this == PRIORITY || this == PREEMPTIVE;
        }
    }

    /** How the next station is chosen. */
    public enum Routing {
        RANDOM,
        ROUND_ROBIN,
        SHORTEST_QUEUE,
        TWO_CHOICES,
        FORK;

        public boolean looksAtQueues() {
            return this == SHORTEST_QUEUE || this == TWO_CHOICES;
        }
    }

    /** The servers over time. {@code interrupts} says whether one who goes off duty leaves a service unfinished. */
    public record Staffing(
            Schedule servers, boolean interrupts, @Nullable Breakdown breakdown) {}

    /** {@code after} runs from the end of one repair to the next failure, which stops so many {@code servers}. */
    public record Breakdown(Variate after, Variate repair, int servers) {}

    /** A server takes from {@code least} to {@code most} customers at once, or fewer when one has waited {@code longestWait}. */
    public record Batch(int least, int most, double longestWait) {
        static final Batch SINGLY = new Batch(1, 1, Double.POSITIVE_INFINITY);

        public boolean limitsWait() {
            return Double.isFinite(longestWait);
        }
    }

    /** The most servers that it ever has. */
    public int servers() {
        return (int) staffing.servers().most();
    }

    /** The treatment of everyone, in a network of one class. */
    public Treatment treatment() {
        return treatments.getFirst();
    }

    /** The customers at the station at the start. */
    public long customers() {
        return treatments.stream().mapToLong(Treatment::customers).sum();
    }

    /** The indices of the stations that customers of any class may go on to. */
    public IntStream successors() {
        return treatments.stream()
                .flatMap(treatment -> treatment.routes().stream())
                .mapToInt(Treatment.Route::station)
                .distinct();
    }

    /** The indices of all the stations that a customer may come to next, by any route. */
    public IntStream destinations() {
        return IntStream.concat(successors(), IntStream.concat(join(), onFailure.stream()));
    }

    /** The station at which its customers go on after a call, if there is one. */
    public IntStream join() {
        return call == null || call.join() == CallSpec.NO_JOIN ? IntStream.empty() : IntStream.of(call.join());
    }
}
