import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.Verification;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TillTest {
    private final Simulation slowTill = Simulation.of(Till::new).set("service", 120);

    @Test
    void eachCustomerWaitsTwentyTicksLongerThanTheLast() {
        Result result = slowTill.run();
        assertEquals(100, result.metric("waiting").mean());
    }

    @Test
    void theAnswerIsTheSameHoweverItIsRun() {
        Verification.check(slowTill, Duration.ofSeconds(1));
    }
}
