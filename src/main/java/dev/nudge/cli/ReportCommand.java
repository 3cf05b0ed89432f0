package dev.nudge.cli;

import dev.nudge.tools.report.Report;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(description = "Write DIR/report.html from the run or sweep that is saved there.")
final class ReportCommand implements Callable<Integer> {
    @CommandLine.Parameters(paramLabel = "DIR")
    Path folder = Path.of("");

    private final Terminal terminal;

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        terminal.out().println(Report.write(folder));
        return 0;
    }
}
