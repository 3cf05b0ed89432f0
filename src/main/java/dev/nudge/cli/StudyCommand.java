package dev.nudge.cli;

import dev.nudge.store.Json;
import dev.nudge.text.Keywords;
import dev.nudge.tools.report.Report;
import dev.nudge.tools.report.SavedStudy;
import dev.nudge.tools.studies.Findings;
import dev.nudge.tools.studies.Study;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Repeat a published experiment, and show its figures beside those just measured.")
final class StudyCommand implements Callable<Integer> {
    @CommandLine.Parameters(paramLabel = "NAME", description = "poker, cancellation, appointments or barriers.")
    String name = "";

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Save study.json, and the plots in report.html, to an empty folder.")
    @Nullable
    Path out;

    private final Terminal terminal;

    StudyCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Study study = Keywords.parse("the study", name, Study.values());
        if (out != null) {
            SavedStudy.claim(out);
        }
        Findings findings = study.run();
        Map<String, Object> plain = SavedStudy.plain(Keywords.of(study), findings);
        if (json) {
            Json.write(plain, terminal.out());
        } else {
            terminal.out().println(findings.title() + "\n" + findings.source());
            for (Findings.Table table : findings.tables()) {
                terminal.out().println("\n" + table.title());
                terminal.table(table.columns(), table.rows());
            }
            terminal.out().println();
            findings.conclusions().forEach(terminal.out()::println);
        }
        if (out != null) {
            SavedStudy.save(plain, out);
            terminal.err().println("Saved, with the plots in " + Report.write(findings, out));
        }
        return 0;
    }
}
