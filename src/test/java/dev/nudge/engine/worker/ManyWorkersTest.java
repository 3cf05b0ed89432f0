package dev.nudge.engine.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.models.Phold;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What must not grow with the number of workers, by the engine's own counts. */
@Timeout(60)
class ManyWorkersTest {
    @Test
    void aNetworkCostsEachWorkerAFewPokesInALookahead() {
        int workers = 24;
        int lookaheads = 20;
        Simulation phold = Simulation.of(new Phold()).until(lookaheads * 1_000_000L);

        Result result = phold.workers(workers).protocol(Protocol.POKE).run();

        assertThat(result.digest()).isEqualTo(phold.workers(1).run().digest());
        assertThat(result.counters().get("pokesSent")).isLessThan(3L * workers * lookaheads);
    }
}
