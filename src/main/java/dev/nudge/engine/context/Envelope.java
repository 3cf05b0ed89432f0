package dev.nudge.engine.context;

import dev.nudge.Facility;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Network;
import dev.nudge.engine.run.random.Hashing;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Wiring;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link Message}: the words of an {@link Event}, decoded on demand. */
public final class Envelope<T> implements Message<T> {
    final Wiring wiring;
    private long time;
    private long route;
    private long origin;
    private long bits;
    private @Nullable Object object;

    Envelope(Wiring wiring) {
        this.wiring = wiring;
    }

    /** Takes on an event, with its object if that is its kind. The payload word then differs from run to run, and is dropped. */
    public void fill(long time, long route, long origin, long payload, @Nullable Object object) {
        this.time = time;
        this.route = route;
        this.origin = origin;
        if (object == null) {
            this.bits = payload;
        } else {
            this.bits = 0;
            this.object = object;
        }
    }

    @Override
    @SuppressWarnings("unchecked") // The sender's link or network had the type T.
    public T payload() {
        return (T) box(Event.kind(route), bits, object);
    }

    @Override
    public long longValue() {
        if (Event.kind(route) != Event.LONG) {
            throw notA("long", Event.kind(route), object);
        }
        return bits;
    }

    @Override
    public double doubleValue() {
        if (Event.kind(route) != Event.DOUBLE) {
            throw notA("double", Event.kind(route), object);
        }
        return Double.longBitsToDouble(bits);
    }

    @Override
    public long time() {
        return time;
    }

    @Override
    public int sender() {
        int sender = Event.sender(origin);
        if (wiring.hasNetworkAcrossGroups()
                && connection() instanceof NetworkSpec<?> network
                && network.spansGroups()) {
            return network.addressOf(sender);
        }
        return sender - wiring.directory().groupOf(sender).first();
    }

    @Override
    public boolean isTimer() {
        return Event.port(route) == Wiring.TIMER_PORT;
    }

    @Override
    @SuppressWarnings("unchecked") // The link brought this payload.
    public Link<T> link() {
        if (connection() instanceof LinkSpec<?> link) {
            return (Link<T>) link;
        }
        throw new IllegalStateException("no link brought this " + (isTimer() ? "timer" : "message from a network"));
    }

    @Override
    public boolean cameBy(Link<?> link) {
        return link.equals(connection());
    }

    @Override
    public boolean cameBy(Network<?> network) {
        return network.equals(connection());
    }

    @Override
    public boolean cameBy(Facility<?> facility) {
        return connection() instanceof LinkSpec<?> link && facility.equals(link.facility());
    }

    @Override
    public String toString() {
        return payload() + " at " + time + " from " + wiring.directory().nameOf(Event.sender(origin));
    }

    static Object box(int kind, long bits, @Nullable Object object) {
        return switch (kind) {
            case Event.LONG -> Long.valueOf(bits);
            case Event.DOUBLE -> Double.valueOf(Double.longBitsToDouble(bits));
            default -> Objects.requireNonNull(object);
        };
    }

    int step() {
        return Event.step(route);
    }

    /** Hashes the message as its receiver's {@code nth} delivery, so that a change of order changes the digest. */
    long hash(long nth) {
        return Hashing.of(time, origin, route + nth * Hashing.GOLDEN, bits);
    }

    <U> Envelope<U> copy() {
        Envelope<U> copy = new Envelope<>(wiring);
        copy.fill(time, route, origin, bits, null);
        copy.object = object;
        return copy;
    }

    void copyTo(Envelope<?> other) {
        other.fill(time, route, origin, bits, Event.kind(route) == Event.OBJECT ? object : null);
    }

    Observer.Delivery asDelivery() {
        Connection via = connection();
        return new Observer.Delivery(
                time,
                step(),
                Event.sender(origin),
                Event.sendCount(origin),
                via == null ? null : via.description(),
                payload());
    }

    @Nullable
    Connection connection() {
        return wiring.connectionAt(Event.receiver(route), Event.port(route));
    }

    /** Static, so that a process's copy does not escape into it, and the compiler need not allocate that copy. */
    private static IllegalStateException notA(String type, int kind, @Nullable Object object) {
        return new IllegalStateException(
                "the payload is a " + box(kind, 0, object).getClass().getSimpleName() + ", not a " + type);
    }
}
