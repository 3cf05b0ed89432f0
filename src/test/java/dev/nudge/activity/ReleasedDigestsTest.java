package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users' saved sweeps hold digests, so the turns that activities take, and the timeouts that count, must stay as released. */
@Timeout(60)
class ReleasedDigestsTest {
    @ParameterizedTest
    @CsvSource({
        "examples/Bank.java --until 1e4, eef4552d885249f7",
        "examples/Clinic.java, 39ea3533e94b9436",
        "examples/Assembly.java, e81c8b97869bb742",
        "examples/Gossip.java, cfdf00bb4b3f4437"
    })
    void anExampleKeepsItsDigest(String arguments, String digest) {
        Cli run = Cli.succeeds(("run --json " + arguments).split(" "));
        assertThat(run.json().get("digest").asString()).isEqualTo(digest);
    }
}
