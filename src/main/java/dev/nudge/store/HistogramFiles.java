package dev.nudge.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.HdrHistogram.HistogramLogWriter;

/** A run's histograms in HdrHistogram's own formats: a percentile table each, and one log that holds them exactly. */
final class HistogramFiles {
    /** Follows a histogram's tag to give that of its periods. No histogram's own tag has a slash. */
    static final String SERIES = "/series";

    private static final String LOG = "histograms.hlog";
    private static final int LONGEST_TAG = 100;

    private HistogramFiles() {}

    /** Stages the files, and returns each histogram's tag: its name in the log, and its table's less the ending. */
    static Map<String, String> stage(Result result, Path folder, Staging staging) {
        Map<String, String> tags = tags(result);
        tags.forEach((name, tag) -> {
            Measurement metric = result.metric(name);
            byte[] table = printed(out -> metric.histogram().outputPercentileDistribution(out, scale(result, metric)));
            staging.add(folder.resolve(tag + ".hgrm"), out -> out.write(table));
        });
        byte[] log = printed(out -> log(result, tags, new HistogramLogWriter(out)));
        staging.add(folder.resolve(LOG), out -> out.write(log));
        return tags;
    }

    /** The intervals of each tag, in order. */
    static Map<String, List<Histogram>> read(Path folder) {
        Path file = folder.resolve(LOG);
        Map<String, List<Histogram>> histograms = new HashMap<>();
        try (InputStream in = Files.newInputStream(file);
                HistogramLogReader log = new HistogramLogReader(in)) {
            while (log.nextIntervalHistogram() instanceof Histogram histogram) {
                histograms
                        .computeIfAbsent(histogram.getTag(), _ -> new ArrayList<>())
                        .add(histogram);
            }
        } catch (IOException failure) {
            throw new InputException("cannot read " + file + ": " + StorageException.reason(failure), failure);
        } catch (RuntimeException damaged) {
            throw new InputException(file + " is damaged: " + damaged.getMessage(), damaged);
        }
        return histograms;
    }

    private static void log(Result result, Map<String, String> tags, HistogramLogWriter log) {
        log.outputLogFormatVersion();
        log.outputComment("One interval for each histogram: the whole run. Times are in ticks.");
        log.outputComment("HistogramLogProcessor needs a histogram's tag, and the ratio of ticks to the model's unit:");
        tags.forEach((name, tag) -> log.outputComment(String.format(
                Locale.ROOT,
                "java -cp HdrHistogram.jar org.HdrHistogram.HistogramLogProcessor -i %s -tag %s -outputValueUnitRatio %.0f",
                LOG,
                tag,
                scale(result, result.metric(name)))));
        if (tags.keySet().stream().anyMatch(name -> result.metric(name).period() > 0)) {
            long stamps = stampsPerUnit(result);
            log.outputComment("A tag that ends in " + SERIES + " has an interval for each period, stamped in "
                    + (stamps == 1 ? "" : "1/" + stamps + " of ") + "the model's unit.");
        }
        log.outputLegend();
        tags.forEach((name, tag) -> {
            Histogram histogram = result.metric(name).histogram();
            histogram.setTag(tag);
            log.outputIntervalHistogram(0, 1, histogram, scale(result, result.metric(name)));
        });
        logSeries(result, tags, log);
    }

    /** Goes period by period, because a reader that is given a range of time stops at the first interval past it. */
    private static void logSeries(Result result, Map<String, String> tags, HistogramLogWriter log) {
        record Interval(long start, long length, String tag, Measurement values) {}
        List<Interval> intervals = new ArrayList<>();
        tags.forEach((name, tag) -> {
            Measurement metric = result.metric(name);
            for (int i = 0; i < metric.series().size(); i++) {
                long start = i * metric.period();
                long length = Math.min(metric.period(), result.measuredUntil() - start);
                intervals.add(new Interval(
                        start, length, tag + SERIES, metric.series().get(i)));
            }
        });
        intervals.sort(Comparator.comparingLong(Interval::start));
        double unit = (double) result.ticksPerUnit() / stampsPerUnit(result);
        for (Interval interval : intervals) {
            Histogram histogram = interval.values().histogram();
            histogram.setTag(interval.tag());
            log.outputIntervalHistogram(
                    interval.start() / unit,
                    (interval.start() + interval.length()) / unit,
                    histogram,
                    scale(result, interval.values()));
        }
    }

    /**
     * The format stamps intervals to a thousandth of its second. This is how many of those seconds stand for the model's
     * unit: the least power of 1,000 with which each period's stamps are exact, or at least within a hundredth of it.
     */
    private static long stampsPerUnit(Result result) {
        long stamps = 1;
        for (Measurement metric : result.metrics().values()) {
            while (metric.kind() == Metric.Kind.HISTOGRAM && metric.period() > 0) {
                double thousandths = 1000.0 * stamps * metric.period() / result.ticksPerUnit();
                if (thousandths >= 100 || thousandths == Math.rint(thousandths)) {
                    break;
                }
                stamps *= 1000;
            }
        }
        return stamps;
    }

    /** Names that any file system takes, and that differ even where letter case does not count. */
    private static Map<String, String> tags(Result result) {
        Map<String, String> tags = new LinkedHashMap<>();
        Set<String> taken = new HashSet<>();
        result.metrics().forEach((name, metric) -> {
            if (metric.kind() == Metric.Kind.HISTOGRAM) {
                String safe = name.replaceAll("[^A-Za-z0-9._-]|^[.-]|^$", "_");
                String stem = safe.substring(0, Math.min(safe.length(), LONGEST_TAG));
                String tag = stem;
                for (int n = 2; !taken.add(tag.toLowerCase(Locale.ROOT)); n++) {
                    tag = stem + "-" + n;
                }
                tags.put(name, tag);
            }
        });
        return tags;
    }

    private static double scale(Result result, Measurement metric) {
        return metric.inTicks() ? result.ticksPerUnit() : 1;
    }

    /** Prints to memory, because a {@link PrintStream} would swallow a full disk. */
    private static byte[] printed(Consumer<PrintStream> printer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (PrintStream out = new PrintStream(bytes, false, UTF_8)) {
            printer.accept(out);
        }
        return bytes.toByteArray();
    }
}
