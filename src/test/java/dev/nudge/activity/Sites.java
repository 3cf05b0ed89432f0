package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Body;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.proof.Ways;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Runs some code as an activity, in a process and in a handler, in all the ways that there are to run a model. */
final class Sites {
    interface Script {
        void run(ProcessContext pe, Consumer<Object> log) throws Exception;
    }

    private static final List<BiConsumer<Pe, Body>> HOSTS =
            List.of(Pe::process, (site, body) -> site.handler(pe -> pe.spawn("main", body), (_, _) -> {}));

    private Sites() {}

    /** The result under a process. The output {@code log} has what was logged, as {@code TIME WHAT}. */
    static Result run(Script script) {
        List<Result> results =
                HOSTS.stream().map(host -> Ways.agreed(scenario(host, script))).toList();
        assertThat(results.getLast().outputs()).isEqualTo(results.getFirst().outputs());
        assertThat(results.getLast().metrics()).isEqualTo(results.getFirst().metrics());
        assertThat(results.getLast().endTime()).isEqualTo(results.getFirst().endTime());
        return results.getFirst();
    }

    static List<String> logOf(Script script) {
        return logIn(run(script));
    }

    static List<String> logIn(Result result) {
        return ((List<?>) result.outputs().get("log"))
                .stream().map(String::valueOf).toList();
    }

    static void fails(Script script, Class<? extends SimulationException> type, String... parts) {
        HOSTS.forEach(host -> Ways.fails(scenario(host, script), type, parts));
    }

    private static Scenario scenario(BiConsumer<Pe, Body> host, Script script) {
        return (model, _) -> {
            List<String> log = new ArrayList<>();
            host.accept(model.pe("site"), pe -> script.run(pe, what -> log.add(pe.now() + " " + what)));
            model.output("log", _ -> log);
        };
    }
}
