package dev.nudge;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class VerificationTest {
    private static final Duration BRIEFLY = Duration.ZERO;
    private static long counter;

    /** Four PEs in a ring each send what a supplier gives, some times. */
    private static Simulation sending(
            Supplier<Function<ProcessContext, Object>> payloads, Consumer<Object> afterwards) {
        return Simulation.of((model, parameters) -> {
            Function<ProcessContext, Object> payload = payloads.get();
            Group pes = model.group("pe", 4);
            Topology<Object> ring = Topology.ring(model, pes, 3);
            pes.process(pe -> {
                for (int round = 0; round < 20; round++) {
                    pe.hold(pe.random().nextLong(1, 10));
                    Object sent = payload.apply(pe);
                    pe.send(ring.out(pe.index(), "right"), sent);
                    afterwards.accept(sent);
                    pe.read(ring.in(pe.index(), "left"));
                }
            });
        });
    }

    private static final class Box {
        long contents;

        Box(long contents) {
            this.contents = contents;
        }
    }

    private static void isCaught(Simulation simulation, String... words) {
        assertThatThrownBy(() -> Verification.check(simulation, BRIEFLY))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("The first difference is in pe[", "reference: ", "trial: ")
                .hasMessageContainingAll(words);
    }

    @Test
    void aSoundModelWithObjectsPasses() {
        Verification.check(
                sending(() -> pe -> List.of(new Box(pe.now()), Set.of(new Box(1), new Box(2))), sent -> {}), BRIEFLY);
    }

    @Test
    void aStaticCounterIsCaughtInsideAnObject() {
        isCaught(
                sending(() -> pe -> new Box(counter++), sent -> {}),
                "Box[contents=",
                "shared state",
                "VerificationTest.counter");
    }

    @Test
    void aSharedLocalIsCaught() {
        isCaught(
                sending(
                        () -> {
                            AtomicLong shared = new AtomicLong();
                            return pe -> shared.incrementAndGet();
                        },
                        sent -> {}),
                "shared state");
    }

    @Test
    void theWallClockIsCaught() {
        isCaught(sending(() -> pe -> System.nanoTime(), sent -> {}), "wall clock");
    }

    @Test
    void aPayloadChangedAfterSendingIsCaught() {
        isCaught(
                sending(() -> pe -> new Box(1), sent -> ((Box) sent).contents++),
                "payload changed after sending",
                "contents=1",
                "contents=2");
    }
}
