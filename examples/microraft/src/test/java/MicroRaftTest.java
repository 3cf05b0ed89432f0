import dev.nudge.explore.Exploration;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class MicroRaftTest {
    /** Fails on version 0.5. */
    @Test
    void noReadIsStale() {
        Exploration.of(new MicroRaftRegister()).set("progress", false).seed(2).check(3000);
    }

    /** Fails on versions 0.5 and 0.7. */
    @Test
    void everyServerCatchesUp() {
        Exploration.of(new MicroRaftRegister()).check(500);
    }

    /** Fails on versions 0.5 and 0.9: after these faults, the voters refuse each other's pre-votes for ever. */
    @Test
    void aLeaderIsElectedAgain() {
        Exploration.of(new MicroRaftRegister()).replay(Path.of("src/test/resources/no-leader.txt"));
    }
}
