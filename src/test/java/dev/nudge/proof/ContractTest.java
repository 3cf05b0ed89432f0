package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.DeadlockException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.util.EnumSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;

/** The one suite that every protocol, barrier and bound passes: random models give the reference executor's answer. */
@AddLifecycleHook(Deadline.class)
class ContractTest {
    private static final int[] WORKERS = {1, 2, 3, 5, 8};

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(random -> random.nextLong() >>> 20);
    }

    @Tag("slow")
    @Property(tries = 1000, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void anyNumberOfWorkersGivesOneAnswer(@ForAll("seeds") long seed) {
        RandomModel model = new RandomModel(seed, false);
        Answer reference = Answer.reference(model);
        for (int workers : new int[] {1, 2, 3, 8}) {
            assertThat(Answer.of(model, Settings.DEFAULTS.withWorkers(workers)))
                    .as(workers + " workers")
                    .isEqualTo(reference);
        }
        assertThat(Answer.of(model, Settings.DEFAULTS.withWorkers(2).withPartitions(Settings.PER_PE)))
                .isEqualTo(reference);
    }

    @Tag("slow")
    @Property(tries = 30, seed = "2", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void everyProtocolBarrierAndBoundGivesOneAnswer(@ForAll("seeds") long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (Protocol protocol : EnumSet.complementOf(EnumSet.of(Protocol.SEQUENTIAL, Protocol.AUTO))) {
            RandomModel model = new RandomModel(seed, protocol == Protocol.DATA_DRIVEN);
            Answer reference = Answer.reference(model);
            for (Protocol.Barrier barrier : Protocol.Barrier.values()) {
                for (Protocol.Bounds bounds : protocol == Protocol.WINDOW
                        ? EnumSet.allOf(Protocol.Bounds.class)
                        : EnumSet.of(Protocol.Bounds.GLOBAL)) {
                    for (int workers : WORKERS) {
                        Settings settings = Settings.DEFAULTS
                                .withProtocol(protocol)
                                .withBarrier(barrier)
                                .withBounds(bounds)
                                .withWorkers(workers)
                                .withPartitions(random.nextBoolean() ? Settings.PER_PE : workers)
                                .withDisturbance(
                                        random.nextBoolean()
                                                ? Disturbance.NONE
                                                : new Disturbance(0, Disturbance.SMALLEST_RING, 0, 0, 0, 0));
                        assertThat(Answer.of(model, settings))
                                .as(Trials.describe(settings))
                                .isEqualTo(reference);
                    }
                }
            }
        }
    }

    @Test
    void theModelsAreVaried() {
        Map<String, Integer> seen = new TreeMap<>();
        Consumer<String> note = feature -> seen.merge(feature, 1, Integer::sum);
        Observer observer = new Observer() {
            @Override
            public void delivered(int pe, long now, Delivery delivery) {
                note.accept(
                        delivery.via() == null
                                ? "timer"
                                : delivery.via().contains("bus:")
                                        ? "facility"
                                        : delivery.via().substring(0, 4));
                note.accept(delivery.step() > 0 ? "zero delay" : delivery.time() < now ? "read late" : "read at once");
            }

            @Override
            public void timedOut(int pe, long now) {
                note.accept("timeout");
            }
        };
        for (long seed = 0; seed < 600; seed++) {
            try {
                Result result = Engine.run(
                        new RandomModel(seed, false),
                        Settings.DEFAULTS.onOneThread().withObserver(observer));
                note.accept(result.cutShort() ? "cut short" : result.phases().size() > 1 ? "phases" : "one phase");
            } catch (DeadlockException deadlock) {
                note.accept("deadlock");
            }
        }
        assertThat(seen)
                .hasSize(12)
                .allSatisfy((feature, count) -> assertThat(count).as(feature).isGreaterThan(20));
    }
}
