package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SoakTest {
    private final List<String> faults = new CopyOnWriteArrayList<>();

    private void soak(long first, int runs) throws InterruptedException {
        long passed = new Soak(SoakCase::numbered, Soak.HANG, faults::add).run(first, runs, 2);
        assertThat(faults).isEmpty();
        assertThat(passed).isEqualTo(runs);
    }

    @Test
    void theFirstRunsFindNothing() throws InterruptedException {
        soak(1, 400);
    }

    @Test
    @Tag("slow")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void norDoTheNextThousands() throws InterruptedException {
        soak(401, 3600);
    }

    /** In this run one worker parks, having put a flush off for another, whose partitions then pass nulls round for ever. */
    @Test
    @Tag("slow")
    void aWorkerThatCreepsCallsTheFlushThatWasPutOff() throws InterruptedException {
        for (int attempt = 0; attempt < 100; attempt++) {
            soak(248_846, 1);
        }
    }

    @Test
    void aDifferenceIsReportedWithItsRun() throws InterruptedException {
        AtomicLong builds = new AtomicLong();
        Scenario varying = (model, parameters) -> model.pe("pe").process(pe -> pe.hold(builds.incrementAndGet()));

        assertThat(new Soak(_ -> new SoakCase(varying, false, true), Soak.HANG, faults::add).run(41, 1, 1))
                .isZero();
        assertThat(faults).singleElement().asString().startsWith("run 41 (").endsWith("differs");
    }

    @Test
    void aHangIsReportedWithItsRunAndTheSoakGoesOn() throws InterruptedException {
        Scenario endless =
                (model, parameters) -> model.pe("pe").handler(pe -> pe.timer(1, 0L), (pe, timer) -> pe.timer(1, 0L));

        new Soak(_ -> new SoakCase(endless, false, true), Duration.ofMillis(100), faults::add).run(41, 2, 1);

        assertThat(faults).hasSize(2);
        assertThat(faults.getLast()).startsWith("run 42 (").contains("hangs");
    }

    @Test
    void trialsTakeInAutoAndManyWorkers() {
        List<Integer> workers = LongStream.rangeClosed(1, 4000)
                .mapToObj(trial -> Trials.settings(Settings.DEFAULTS, trial).workers())
                .toList();

        assertThat(workers).contains(Settings.AUTO, 1, 2, 16).anyMatch(count -> count > 48);
    }
}
