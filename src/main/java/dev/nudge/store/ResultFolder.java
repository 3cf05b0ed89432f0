package dev.nudge.store;

import dev.nudge.InputException;
import dev.nudge.engine.run.result.RunReport;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The folder that one run is saved to. Claim it before the run, so that a refusal costs no time:
 *
 * <pre>{@code
 * try (ResultFolder folder = ResultFolder.claim(path, recipe)) {
 *     folder.save(Engine.run(scenario, settings), Map.of());
 * }
 * }</pre>
 */
public final class ResultFolder implements AutoCloseable {
    private final Path folder;
    private final Recipe recipe;
    private final List<Fingerprint> files;
    private final FolderLock lock;

    private ResultFolder(Path folder, Recipe recipe) {
        this.folder = folder;
        this.recipe = recipe;
        this.files = Fingerprint.of(recipe.files());
        this.lock = FolderLock.acquire(folder);
    }

    /** Takes a folder that holds no results, or those of the same command on the same files. */
    public static ResultFolder claim(Path folder, Recipe recipe) {
        ResultFolder claimed = new ResultFolder(folder, recipe);
        try {
            claimed.requireNoOtherRun();
            return claimed;
        } catch (RuntimeException refused) {
            claimed.close();
            throw refused;
        }
    }

    /** Saves the histograms, the time series and then {@code result.json}, whose presence says that the rest is there. */
    public void save(RunReport report, Map<String, ?> extras) {
        save(report, extras, Map.of());
    }

    /** Also saves further files, by name. */
    public void save(RunReport report, Map<String, ?> extras, Map<String, Staging.Content> others) {
        if (SavedRun.isIn(folder) && !SavedRun.read(folder).agreesWith(report)) {
            throw refusal("a different result of the same command, so the model or its input has changed");
        }
        try (Staging staging = new Staging()) {
            Map<String, Object> json = ResultJson.of(recipe, report, extras);
            json.put(
                    "files",
                    files.stream()
                            .map(file -> Json.object("path", file.path(), "sha256", file.sha256()))
                            .toList());
            json.put("histograms", HistogramFiles.stage(report, folder, staging));
            SeriesFiles.stage(report, folder, staging);
            others.forEach((name, content) -> staging.add(folder.resolve(name), content));
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            Json.write(json, text);
            staging.add(folder.resolve(Formats.RESULT_FILE), text::writeTo);
            staging.commit();
        }
    }

    @Override
    public void close() {
        lock.close();
    }

    private void requireNoOtherRun() {
        if (Files.exists(folder.resolve(Formats.SWEEP_FILE))) {
            throw refusal("a sweep");
        }
        if (SavedRun.isIn(folder)) {
            SavedRun saved = SavedRun.read(folder);
            if (!saved.arguments().equals(recipe.arguments())) {
                throw refusal("the results of another run (nudge run " + String.join(" ", saved.arguments()) + ")");
            }
            Fingerprint.firstChange(saved.files(), files).ifPresent(file -> {
                throw refusal("results from before " + file + " changed");
            });
        }
    }

    private InputException refusal(String contents) {
        return new InputException(folder + " holds " + contents + "; choose another folder, or delete this one");
    }
}
