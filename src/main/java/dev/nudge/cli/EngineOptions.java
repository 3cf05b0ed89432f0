package dev.nudge.cli;

import dev.nudge.Protocol;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.text.Keywords;
import dev.nudge.text.Numbers;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say how to run. They never change the result. */
final class EngineOptions {
    private static final String AUTO = "auto";

    @Option(
            names = "--workers",
            paramLabel = "N",
            description = "Exactly N workers, all (one per core) or auto (default).")
    String workers = AUTO;

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description =
                    "auto (default), sequential, poke, poke-eager, null-message, null-cancel, appointment, window, quantum or data-driven.")
    String protocol = AUTO;

    @Option(names = "--barrier", paramLabel = "B", description = "tree (default), butterfly or markers.")
    String barrier = "tree";

    @Option(names = "--bounds", paramLabel = "B", description = "For window: global (default) or distance.")
    String bounds = "global";

    @Option(names = "--partitions", paramLabel = "P", description = "auto (default), per-pe or a number.")
    String partitions = AUTO;

    Settings applyTo(Settings base) {
        Settings settings = base.withProtocol(Keywords.parse("--protocol", protocol, Protocol.values()))
                .withBarrier(Keywords.parse("--barrier", barrier, Protocol.Barrier.values()))
                .withBounds(Keywords.parse("--bounds", bounds, Protocol.Bounds.values()));
        if (!workers.equalsIgnoreCase(AUTO)) {
            settings = settings.withWorkers(count(
                    "--workers",
                    workers,
                    "all",
                    Math.min(Cores.usable(), Settings.MOST_WORKERS),
                    Settings.MOST_WORKERS));
        }
        if (!partitions.equalsIgnoreCase(AUTO)) {
            settings = settings.withPartitions(
                    count("--partitions", partitions, "per-pe", Settings.PER_PE, Settings.PER_PE));
        }
        return settings;
    }

    /** The arguments that give these options again. */
    List<String> arguments() {
        List<String> defaults = new EngineOptions().all();
        return all().stream().filter(argument -> !defaults.contains(argument)).toList();
    }

    private List<String> all() {
        return List.of(
                "--workers=" + workers,
                "--protocol=" + protocol,
                "--barrier=" + barrier,
                "--bounds=" + bounds,
                "--partitions=" + partitions);
    }

    private static int count(String option, String text, String word, int meaning, int most) {
        return text.equalsIgnoreCase(word)
                ? meaning
                : (int) Numbers.whole(option + ", unless it is auto or " + word + ",", text, 1, most);
    }
}
