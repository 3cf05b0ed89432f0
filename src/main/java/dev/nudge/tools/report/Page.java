package dev.nudge.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.store.Json;
import dev.nudge.store.Staging;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A page of sections. Users' text reaches it only as JSON, in which no character can end the script element, and the
 * page's script shows it only as text.
 */
final class Page {
    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/";

    private final String title;
    private final String subtitle;
    private final List<Map<String, Object>> sections = new ArrayList<>();

    /** One line of a chart. The ends of its intervals are empty if it has none. */
    record Curve(String name, List<?> values, List<?> lows, List<?> highs) {
        Curve(String name, List<?> values) {
            this(name, values, List.of(), List.of());
        }
    }

    /** {@code ticks} names the values of x, if they are not plain numbers. */
    record Chart(String title, String x, String y, List<?> xs, List<String> ticks, List<Curve> curves) {
        Map<String, Object> plain() {
            List<?> lines = curves.stream()
                    .map(curve -> Map.of(
                            "name", curve.name, "values", curve.values, "lows", curve.lows, "highs", curve.highs))
                    .toList();
            return Map.of("title", title, "x", x, "y", y, "xs", xs, "ticks", ticks, "curves", lines);
        }
    }

    Page(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    void figures(Map<String, ?> figures) {
        add(
                "figures",
                "",
                figures.entrySet().stream()
                        .map(figure -> List.of(figure.getKey(), figure.getValue()))
                        .toList());
    }

    void notes(String heading, List<String> notes) {
        add("notes", heading, notes);
    }

    void table(String heading, List<String> columns, List<? extends List<?>> rows) {
        if (!rows.isEmpty()) {
            sections.add(Map.of("type", "table", "heading", heading, "columns", columns, "items", rows));
        }
    }

    void charts(String heading, List<Chart> charts) {
        add("charts", heading, charts.stream().map(Chart::plain).toList());
    }

    /** Each row is a name, then seconds of work, exchange and waiting. */
    void timeBars(String heading, List<? extends List<?>> rows) {
        add("bars", heading, rows);
    }

    void network(String heading, List<? extends Map<?, ?>> stations) {
        add("network", heading, stations);
    }

    /** See {@link StoryPage} for the rows. */
    void sequence(String heading, List<String> nodes, List<? extends List<?>> rows) {
        sections.add(Map.of("type", "sequence", "heading", heading, "nodes", nodes, "items", rows));
    }

    void writeTo(Path file) {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        Json.write(Map.of("title", title, "subtitle", subtitle, "sections", sections), data);
        Staging.replace(file, """
                <!DOCTYPE html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
                <link rel="icon" href="data:,">
                <title>Nudge report</title>
                <style>%s%s</style>
                <body><main id="report"></main>
                <script type="application/json" id="data">%s</script>
                <script>/* uPlot:
                %s*/
                %s</script>
                <script>%s</script>
                </body></html>
                """.formatted(
                        resource(CHARTS + "dist/uPlot.min.css"),
                        resource("report.css"),
                        data.toString(UTF_8).replace("<", "\\u003c").replaceAll("(?m)^ +", ""),
                        resource(CHARTS + "LICENSE"),
                        resource(CHARTS + "dist/uPlot.iife.min.js"),
                        resource("network.js") + resource("sequence.js") + resource("report.js")));
    }

    private void add(String type, String heading, List<?> items) {
        if (!items.isEmpty()) {
            sections.add(Map.of("type", type, "heading", heading, "items", items));
        }
    }

    private static String resource(String name) {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
