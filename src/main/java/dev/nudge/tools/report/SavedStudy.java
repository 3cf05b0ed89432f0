package dev.nudge.tools.report;

import dev.nudge.InputException;
import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.store.SavedRun;
import dev.nudge.store.Staging;
import dev.nudge.store.StorageException;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.tools.studies.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A study's findings as JSON, and the folder that they are saved to. */
public final class SavedStudy {
    private static final String FILE = "study.json";

    private SavedStudy() {}

    /** Makes the folder, which must hold no results. */
    public static void claim(Path folder) {
        if (Files.exists(folder.resolve(FILE)) || SavedRun.isIn(folder) || SavedSweep.isIn(folder)) {
            throw new InputException(folder + " holds other results; choose another folder, or delete this one");
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new StorageException(folder, failure);
        }
    }

    public static Map<String, Object> plain(String name, Findings findings) {
        return Json.object(
                "format", Formats.VERSION,
                "study", name,
                "title", findings.title(),
                "source", findings.source(),
                "tables", findings.tables().stream().map(SavedStudy::plain).toList(),
                "plots",
                        findings.plots().stream()
                                .map(plot -> Json.object(
                                        "title",
                                        plot.title(),
                                        "x",
                                        plot.x(),
                                        "y",
                                        plot.y(),
                                        "xs",
                                        plot.xs(),
                                        "curves",
                                        plot.curves()))
                                .toList(),
                "conclusions", findings.conclusions());
    }

    public static void save(Map<String, Object> plain, Path folder) {
        try (Staging staging = new Staging()) {
            staging.add(folder.resolve(FILE), out -> Json.write(plain, out));
            staging.commit();
        }
    }

    private static Map<String, Object> plain(Findings.Table table) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (List<Object> cells : table.rows()) {
            rows.add(new LinkedHashMap<>());
            IntStream.range(0, cells.size())
                    .forEach(column -> rows.getLast().put(table.columns().get(column), cells.get(column)));
        }
        return Json.object("title", table.title(), "rows", rows);
    }
}
