package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Processes that are handed many messages at a time, and stop for something else with some of them unread. */
@Tag("slow")
class BusyNetworksTest {
    @Test
    void theyGiveTheReferenceExecutorsAnswer() {
        for (long seed = 0; seed < Integer.getInteger("busy.runs", 200); seed++) {
            RandomMarket market = new RandomMarket(seed);
            Answer reference = Answer.reference(market);
            Settings trial = Trials.settings(Settings.DEFAULTS, seed);
            int workers = 1 + (int) seed % 3;
            Settings shared = trial.withWorkers(workers)
                    .withPartitions(workers)
                    .withProtocol(trial.protocol() == Protocol.DATA_DRIVEN ? Protocol.POKE : trial.protocol());
            assertThat(Answer.of(market, shared)).as("seed " + seed).isEqualTo(reference);
        }
    }
}
