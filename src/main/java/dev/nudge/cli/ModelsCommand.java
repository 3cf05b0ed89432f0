package dev.nudge.cli;

import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.text.Keywords;
import dev.nudge.tools.report.Flat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "List the bundled models and their parameters, or the parameters of any model.")
final class ModelsCommand implements Callable<Integer> {
    @CommandLine.Parameters(paramLabel = "NAME", arity = "0..1")
    @Nullable
    String name;

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    private final Terminal terminal;

    ModelsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Map<String, Object> all = new LinkedHashMap<>();
        for (String each : name == null ? BundledModel.names() : List.of(name)) {
            LoadedModel model = LoadedModel.of(each, List.of());
            String summary =
                    model.sources().isEmpty() ? Keywords.parse("the model", each, BundledModel.values()).summary : "";
            Map<String, Object> parameters = Engine.check(model.scenario(), Settings.DEFAULTS);
            all.put(model.name(), Json.object("summary", summary, "parameters", parameters));
            if (!json) {
                terminal.out().println((model.name() + "  " + summary).strip());
                terminal.table(List.of(), Flat.rows(parameters));
                terminal.out().println();
            }
        }
        if (json) {
            Json.write(Json.object("format", Formats.VERSION, "models", all), terminal.out());
        }
        return 0;
    }
}
