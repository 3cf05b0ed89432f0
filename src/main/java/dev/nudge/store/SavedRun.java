package dev.nudge.store;

import dev.nudge.InputException;
import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.engine.run.metrics.Measured;
import dev.nudge.engine.run.result.RunReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import tools.jackson.core.JacksonException;

/** A run read back from its {@link ResultFolder}. */
public final class SavedRun {
    private final Path folder;
    private final Members json;

    private SavedRun(Path folder, Members json) {
        this.folder = folder;
        this.json = json;
    }

    public static boolean isIn(Path folder) {
        return Files.exists(folder.resolve(Formats.RESULT_FILE));
    }

    public static SavedRun read(Path folder) {
        Path file = folder.resolve(Formats.RESULT_FILE);
        try {
            Members json = new Members(file, "", Json.read(Files.readString(file)));
            Formats.requireReadable(file, json.whole("format"));
            return new SavedRun(folder, json);
        } catch (IOException failure) {
            throw new InputException("cannot read " + file + ": " + StorageException.reason(failure), failure);
        } catch (JacksonException malformed) {
            String line = malformed.getLocation() == null
                    ? ""
                    : ":" + malformed.getLocation().getLineNr();
            throw new InputException(
                    file + line + ": damaged or not a result of Nudge: " + malformed.getOriginalMessage(), malformed);
        }
    }

    public String model() {
        return json.text("model");
    }

    /** What follows {@code nudge run} to repeat it. */
    public List<String> arguments() {
        return json.texts("arguments");
    }

    public List<Fingerprint> files() {
        return json.objects("files").stream()
                .map(file -> new Fingerprint(file.text("path"), file.text("sha256")))
                .toList();
    }

    /** The whole object as {@linkplain Json plain values}, for optional members such as {@code profile}. */
    public Map<String, Object> json() {
        return json.each(Members::any);
    }

    /** The report that was saved, histograms and all, less the counters of single PEs. */
    public RunReport report() {
        Map<String, List<Histogram>> histograms =
                json.object("histograms").values().isEmpty() ? Map.of() : HistogramFiles.read(folder);
        return new RunReport(
                json.whole("events"),
                json.whole("endTime"),
                json.has("measuredFrom") ? json.whole("measuredFrom") : 0,
                json.has("until") ? json.whole("until") : Long.MAX_VALUE,
                json.flag("cutShort"),
                digest(),
                json.object("outputs").each(Members::any),
                json.object("metrics").each((metrics, name) -> metric(name, metrics.object(name), histograms)),
                json.object("parameters").each(Members::any),
                json.whole("seed"),
                json.text("unit"),
                json.whole("ticksPerUnit"),
                json.texts("warnings"),
                (int) json.whole("workers"),
                (int) json.whole("partitions"),
                constant(Protocol.values(), json, "protocol"),
                json.texts("choices"),
                json.number("wallSeconds"),
                json.object("counters").each(Members::whole),
                json.objects("phases").stream().map(SavedRun::phase).toList(),
                json.objects("workerTimes").stream().map(SavedRun::workerTime).toList(),
                json.objects("holdUps").stream().map(SavedRun::holdUp).toList());
    }

    /** Whether it was saved by the release whose faults {@link FirstRelease} describes. */
    public boolean isOfFirstRelease() {
        return !json.has("extremes");
    }

    boolean agreesWith(Result result) {
        return digest() == result.digest() && json.whole("events") == result.events();
    }

    private long digest() {
        String digits = json.text("digest");
        if (!digits.matches("[0-9a-f]{16}")) {
            throw json.wrong("digest", "16 hexadecimal digits");
        }
        return HexFormat.fromHexDigitsToLong(digits);
    }

    private Measurement metric(String name, Members metric, Map<String, List<Histogram>> histograms) {
        Metric.Kind kind = constant(Metric.Kind.values(), metric, "kind");
        Histogram histogram = null;
        List<Histogram> periods = List.of();
        if (kind == Metric.Kind.HISTOGRAM) {
            String tag = json.object("histograms").text(name);
            List<Histogram> whole = histograms.get(tag);
            if (whole == null) {
                throw new InputException("the histogram log in " + folder + " lacks \"" + name + "\"");
            }
            histogram = whole.getLast();
            periods = histograms.getOrDefault(tag + HistogramFiles.SERIES, List.of());
        }
        long count = metric.whole("count");
        // The first release wrote 0 as the mean of no values.
        double mean = count == 0 && kind != Metric.Kind.LEVEL ? Double.NaN : metric.number("mean");
        Extremes extremes = histogram == null || count == 0 ? Extremes.NONE : extremes(name, histogram);
        Measured measured = new Measured(
                name, kind, metric.flag("inTicks"), count, metric.whole("total"), mean, histogram, extremes);
        return json.has("series") && json.object("series").has(name)
                ? SeriesFiles.read(measured, json.object("series").object(name), periods)
                : measured;
    }

    private Extremes extremes(String name, Histogram histogram) {
        if (isOfFirstRelease()) {
            return Extremes.ofBuckets(histogram);
        }
        Members exact = json.object("extremes").object(name);
        return new Extremes(exact.whole("min"), exact.whole("max"));
    }

    private static <E extends Enum<E>> E constant(E[] constants, Members object, String key) {
        String name = object.text(key).replace('-', '_');
        return Arrays.stream(constants)
                .filter(constant -> constant.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> object.wrong(key, "one that this Nudge knows"));
    }

    private static Result.Phase phase(Members phase) {
        return new SavedPhase(
                phase.text("name"),
                phase.number("wallSeconds"),
                phase.object("counters").each(Members::whole));
    }

    private static RunReport.WorkerTime workerTime(Members time) {
        return new RunReport.WorkerTime(time.number("work"), time.number("waiting"), time.number("exchange"));
    }

    private static RunReport.HoldUp holdUp(Members holdUp) {
        return new RunReport.HoldUp(holdUp.text("connection"), holdUp.whole("lookahead"), holdUp.number("seconds"));
    }

    private record SavedPhase(String name, double wallSeconds, Map<String, Long> counters) implements Result.Phase {
        @Override
        public Map<String, Long> counters(String pe) {
            throw new UnsupportedOperationException("the counters of single PEs are not saved");
        }
    }
}
